//go:build !purego

package filter

import "golang.org/x/sys/cpu"

// hasVectorPopcount goes with useAVX512.
var hasVectorPopcount = cpu.X86.HasAVX512VPOPCNTDQ

func addElementsVector(dst, b []byte, width int, zigzag bool) int {
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += maxCall {
		addElementsAVX2(dst[at:min(at+maxCall, n)], b[at:], width, zigzag)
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
	for at := 0; at < n; at += maxCall {
		shuffleAVX2(dst[at:min(at+maxCall, n)], src[at:], &swapShuffles[size])
	}
	return n
}

func toIntegersVector(dst, src []byte, size int, scale float64) (at int) {
	for n := vectorBytes(len(src), size); at < n; {
		end := min(at+maxCall, n)
		if at += toIntegersAVX2(dst[at:end], src[at:end], size, scale); at < end {
			break
		}
	}
	return at
}

func toFloatsVector(data []byte, size int, scale float64) (at int) {
	for n := vectorBytes(len(data), size); at < n; {
		end := min(at+maxCall, n)
		if at += toFloatsAVX2(data[at:end], size, scale); at < end {
			break
		}
	}
	return at
}

// copyStridedVector needs no extension. It goes with AVX2 so that tests reach its twin.
func copyStridedVector(dst []byte, dstStride int, src []byte, srcStride, width, count int) int {
	if !useAVX2 || width > 16 || count < 4 {
		return 0
	}
	copyStridedAMD64(dst, dstStride, src, srcStride, width, count/4)
	return count &^ 3
}

func addDistancesVector(sums []uint16, pattern, text []byte) bool {
	if !useAVX2 {
		return false
	}
	// The AVX2 kernel counts in bytes, which 128 bytes of pattern cannot overflow.
	const most = 128
	for at := 0; at < len(pattern); at += most {
		if piece := pattern[at:min(at+most, len(pattern))]; useAVX512 && hasVectorPopcount {
			addDistancesAVX512(sums, piece, text[at:])
		} else {
			addDistancesAVX2(sums, piece, text[at:])
		}
	}
	return true
}

// Every kernel takes a whole, non-zero number of its steps.

//go:noescape
func addElementsAVX2(dst, b []byte, width int, zigzag bool)

//go:noescape
func shuffleAVX2(dst, src []byte, shuffle *[16]byte)

//go:noescape
func addDistancesAVX2(sums []uint16, pattern, text []byte)

//go:noescape
func addDistancesAVX512(sums []uint16, pattern, text []byte)

//go:noescape
func toIntegersAVX2(dst, src []byte, size int, scale float64) (at int)

//go:noescape
func toFloatsAVX2(data []byte, size int, scale float64) (at int)

//go:noescape
func copyStridedAMD64(dst []byte, dstStride int, src []byte, srcStride, width, fours int)
