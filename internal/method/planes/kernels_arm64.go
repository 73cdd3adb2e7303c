//go:build !purego

package planes

import "github.com/aifvzip/aifvzip/internal/simd"

// vectorBytes returns how many of n bytes the arithmetic kernels can take.
func vectorBytes(n, width int) int {
	if !simd.NEON || width == 3 {
		return 0
	}
	return n &^ 31
}

func differenceVector(dst, a, b []byte, width int, zigzag bool) int {
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += simd.MaxCall {
		differenceNEON(dst[at:min(at+simd.MaxCall, n)], a[at:], b[at:], width, zigzag)
	}
	return n
}

func addElementsVector(dst, b []byte, width int, zigzag bool) int {
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += simd.MaxCall {
		addElementsNEON(dst[at:min(at+simd.MaxCall, n)], b[at:], width, zigzag)
	}
	return n
}

func accumulateVector(data []byte, h *history, width, distance int, zigzag bool) int {
	n := vectorBytes(len(data), width)
	if n > 0 {
		needed := 0
		for step := 0; distance<<step < 16; step++ {
			needed |= 1 << step
		}
		accumulateNEON(data[:n], h, &sumShuffles[distance], width, needed, zigzag)
	}
	return n
}

func rotateVector(dst, src []byte, width int, left bool) int {
	n := vectorBytes(len(dst), width)
	if n > 0 {
		rotateNEON(dst[:n], src, width, left)
	}
	return n
}

func swapBytesVector(dst, src []byte, size int) int {
	n := vectorBytes(len(dst), size)
	for at := 0; at < n; at += simd.MaxCall {
		swapBytesNEON(dst[at:min(at+simd.MaxCall, n)], src[at:], size)
	}
	return n
}

// scatterVector and gatherVector return a number of elements.
func scatterVector(planes []byte, stride int, elements []byte, size int) int {
	count := len(elements) / size &^ 15
	if !simd.NEON || count == 0 {
		return 0
	}
	scatterNEON(planes, stride, elements[:count*size], size)
	return count
}

func gatherVector(elements, planes []byte, stride, size int) int {
	count := len(elements) / size &^ 15
	if !simd.NEON || count == 0 {
		return 0
	}
	gatherNEON(elements[:count*size], planes, stride, size)
	return count
}

// Every kernel takes a whole, non-zero number of its steps.

//go:noescape
func differenceNEON(dst, a, b []byte, width int, zigzag bool)

//go:noescape
func addElementsNEON(dst, b []byte, width int, zigzag bool)

// needed has a bit for each of sumShuffle.within that picks any byte.
//
//go:noescape
func accumulateNEON(data []byte, h *history, shuffles *sumShuffle, width, needed int, zigzag bool)

//go:noescape
func rotateNEON(dst, src []byte, width int, left bool)

//go:noescape
func swapBytesNEON(dst, src []byte, size int)

//go:noescape
func scatterNEON(planes []byte, stride int, elements []byte, size int)

//go:noescape
func gatherNEON(elements, planes []byte, stride, size int)
