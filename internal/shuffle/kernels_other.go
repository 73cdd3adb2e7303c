//go:build (!amd64 && !arm64) || purego

package shuffle

// With no vector kernels, everything is left to the Go twins.

func splitSparseVector(others, mask, src []byte, value byte) (read, kept int) { return 0, 0 }

func mergeSparseVector(data, mask []byte, first int, value byte) (written, next int) {
	return 0, first
}

func copyStridedVector(dst []byte, dstStride int, src []byte, srcStride, width, count int) int {
	return 0
}

func onesCountVector(mask []byte) (read, ones int) { return 0, 0 }
