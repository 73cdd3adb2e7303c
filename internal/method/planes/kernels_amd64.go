//go:build !purego

package planes

import "github.com/aifvzip/aifvzip/internal/simd"

// vectorBytes returns how many of n bytes the arithmetic kernels can take.
func vectorBytes(n, width int) int {
	if !simd.AVX2 || width == 3 {
		return 0
	}
	return n &^ 31
}

func differenceVector(dst, a, b []byte, width int, zigzag bool) int {
	if width == 3 {
		return differenceTriples(dst, a, b, zigzag)
	}
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += simd.MaxCall {
		differenceAVX2(dst[at:min(at+simd.MaxCall, n)], a[at:], b[at:], width, zigzag)
	}
	return n
}

func accumulateVector(data []byte, h *history, width, distance int, zigzag bool) int {
	if width == 3 {
		return accumulateTriples(data, h, distance, zigzag)
	}
	n := vectorBytes(len(data), width)
	if n > 0 {
		accumulateAVX2(data[:n], h, &sumShuffles[distance], width, zigzag)
	}
	return n
}

func rotateVector(dst, src []byte, width int, left bool) int {
	n := vectorBytes(len(dst), width)
	if n > 0 {
		up := 8*width - 1
		if left {
			up = 1
		}
		rotateAVX2(dst[:n], src, width, up, 8*width-up)
	}
	return n
}

// scatterVector and gatherVector return a number of elements.
func scatterVector(planes []byte, stride int, elements []byte, size int) int {
	count := vectorBytes(len(elements)/size, 1)
	if count > 0 {
		scatterAVX2(planes, stride, elements[:count*size], size)
	}
	return count
}

func gatherVector(elements, planes []byte, stride, size int) int {
	count := vectorBytes(len(elements)/size, 1)
	if count > 0 {
		gatherAVX2(elements[:count*size], planes, stride, size)
	}
	return count
}

func addElementsVector(dst, b []byte, width int, zigzag bool) int {
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += simd.MaxCall {
		addElementsAVX2(dst[at:min(at+simd.MaxCall, n)], b[at:], width, zigzag)
	}
	return n
}

// swapShuffles reverses the elements of 2, 4 or 8 bytes in half a vector.
var swapShuffles = func() (shuffles [9][16]byte) {
	for size := 2; size <= 8; size *= 2 {
		for i := range 16 {
			shuffles[size][i] = byte(i ^ (size - 1))
		}
	}
	return shuffles
}()

func swapBytesVector(dst, src []byte, size int) int {
	n := vectorBytes(len(dst), size)
	for at := 0; at < n; at += simd.MaxCall {
		shuffleAVX2(dst[at:min(at+simd.MaxCall, n)], src[at:], &swapShuffles[size])
	}
	return n
}

// Every kernel takes a whole, non-zero number of its steps.

//go:noescape
func differenceAVX2(dst, a, b []byte, width int, zigzag bool)

//go:noescape
func accumulateAVX2(data []byte, h *history, shuffles *sumShuffle, width int, zigzag bool)

//go:noescape
func rotateAVX2(dst, src []byte, width, up, down int)

//go:noescape
func scatterAVX2(planes []byte, stride int, elements []byte, size int)

//go:noescape
func gatherAVX2(elements, planes []byte, stride, size int)

//go:noescape
func addElementsAVX2(dst, b []byte, width int, zigzag bool)

//go:noescape
func shuffleAVX2(dst, src []byte, shuffle *[16]byte)
