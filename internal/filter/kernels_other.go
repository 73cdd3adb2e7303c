//go:build (!amd64 && !arm64) || purego

package filter

// With no vector kernels, everything is left to the Go twins.

func splitSparseVector(others, mask, src []byte, value byte) (read, kept int) { return 0, 0 }

func mergeSparseVector(data, mask []byte, first int, value byte) (written, next int) {
	return 0, first
}

func differenceVector(dst, a, b []byte, width int, zigzag bool) int                  { return 0 }
func accumulateVector(data []byte, h *history, width, distance int, zigzag bool) int { return 0 }
func rotateVector(dst, src []byte, width int, left bool) int                         { return 0 }
func scatterVector(planes []byte, stride int, elements []byte, size int) int         { return 0 }
func gatherVector(elements, planes []byte, stride, size int) int                     { return 0 }

func addElementsVector(dst, b []byte, width int, zigzag bool) int   { return 0 }
func swapBytesVector(dst, src []byte, size int) int                 { return 0 }
func toIntegersVector(dst, src []byte, size int, scale float64) int { return 0 }
func toFloatsVector(data []byte, size int, scale float64) int       { return 0 }
func addDistancesVector(sums []uint16, pattern, text []byte) bool   { return false }

func copyStridedVector(dst []byte, dstStride int, src []byte, srcStride, width, count int) int {
	return 0
}

func onesCountVector(mask []byte) (read, ones int) { return 0, 0 }

func tallyVector(sample []byte, terms *[TermCount]uint32) (sum, top uint32, ok bool) {
	return 0, 0, false
}
