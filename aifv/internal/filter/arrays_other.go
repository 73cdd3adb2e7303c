//go:build (!amd64 && !arm64) || purego

package filter

// With no vector kernels, everything is left to the Go twins.

func addElementsVector(dst, b []byte, width int, zigzag bool) int   { return 0 }
func swapBytesVector(dst, src []byte, size int) int                 { return 0 }
func toIntegersVector(dst, src []byte, size int, scale float64) int { return 0 }
func toFloatsVector(data []byte, size int, scale float64) int       { return 0 }
func addDistancesVector(sums []uint16, pattern, text []byte) bool   { return false }

func copyStridedVector(dst []byte, dstStride int, src []byte, srcStride, width, count int) int {
	return 0
}
