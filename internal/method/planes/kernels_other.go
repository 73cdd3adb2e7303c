//go:build (!amd64 && !arm64) || purego

package planes

// With no vector kernels, everything is left to the Go twins.

func differenceVector(dst, a, b []byte, width int, zigzag bool) int                  { return 0 }
func accumulateVector(data []byte, h *history, width, distance int, zigzag bool) int { return 0 }
func rotateVector(dst, src []byte, width int, left bool) int                         { return 0 }
func scatterVector(planes []byte, stride int, elements []byte, size int) int         { return 0 }
func gatherVector(elements, planes []byte, stride, size int) int                     { return 0 }

func addElementsVector(dst, b []byte, width int, zigzag bool) int { return 0 }
func swapBytesVector(dst, src []byte, size int) int               { return 0 }
