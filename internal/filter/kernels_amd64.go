//go:build !purego

package filter

import "github.com/aifvzip/aifvzip/internal/x86"

// The kernel families that this CPU and operating system can run. Tests turn
// them off in turn.
var useAVX2, useAVX512 = x86.HasAVX2, x86.HasAVX512

func splitSparseVector(others, mask, src []byte, value byte) (read, kept int) {
	for useAVX2 && len(src)-read >= 64 {
		piece := src[read:][:min(len(src)-read, maxCall)&^63]
		if useAVX512 {
			kept += splitSparseAVX512(others[kept:], mask[read/8:], piece, value)
		} else {
			kept += splitSparseAVX2(others[kept:], mask[read/8:], piece, value)
		}
		read += len(piece)
	}
	return read, kept
}

// mergeSparseVector reads the other bytes from data[first:], and returns where
// it stopped writing and reading.
func mergeSparseVector(data, mask []byte, first int, value byte) (written, next int) {
	for next = first; useAVX2 && len(data)-written >= 64; {
		piece := data[written:][:min(len(data)-written, maxCall)&^63]
		if useAVX512 {
			next += mergeSparseAVX512(piece, mask[written/8:], next-written, value)
		} else {
			next += mergeSparseAVX2(piece, mask[written/8:], next-written, value)
		}
		written += len(piece)
	}
	return written, next
}

// vectorBytes returns how many of n bytes the arithmetic kernels can take.
func vectorBytes(n, width int) int {
	if !useAVX2 || width == 3 {
		return 0
	}
	return n &^ 31
}

func differenceVector(dst, a, b []byte, width int, zigzag bool) int {
	if width == 3 {
		return differenceTriples(dst, a, b, zigzag)
	}
	n := vectorBytes(len(dst), width)
	for at := 0; at < n; at += maxCall {
		differenceAVX2(dst[at:min(at+maxCall, n)], a[at:], b[at:], width, zigzag)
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
		if piece := pattern[at:min(at+most, len(pattern))]; useAVX512 {
			addDistancesAVX512(sums, piece, text[at:])
		} else {
			addDistancesAVX2(sums, piece, text[at:])
		}
	}
	return true
}

func onesCountVector(mask []byte) (read, ones int) {
	for useAVX512 && len(mask)-read >= 64 {
		piece := mask[read:][:min(len(mask)-read, maxCall)&^63]
		read, ones = read+len(piece), ones+onesCountAVX512(piece)
	}
	return read, ones
}

// Every kernel takes a whole, non-zero number of its steps.

//go:noescape
func splitSparseAVX2(others, mask, src []byte, value byte) (kept int)

//go:noescape
func splitSparseAVX512(others, mask, src []byte, value byte) (kept int)

// The other bytes start ahead bytes after the start of dst, in the same array.
//
//go:noescape
func mergeSparseAVX2(dst, mask []byte, ahead int, value byte) (used int)

//go:noescape
func mergeSparseAVX512(dst, mask []byte, ahead int, value byte) (used int)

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

// onesCountAVX512 is onesCount for a positive multiple of 64 bytes.
//
//go:noescape
func onesCountAVX512(mask []byte) int
