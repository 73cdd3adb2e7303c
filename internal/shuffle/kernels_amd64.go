//go:build !purego

package shuffle

import "github.com/aifvzip/aifvzip/internal/simd"

func splitSparseVector(others, mask, src []byte, value byte) (read, kept int) {
	for simd.AVX2 && len(src)-read >= 64 {
		piece := src[read:][:min(len(src)-read, simd.MaxCall)&^63]
		if simd.AVX512 {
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
	for next = first; simd.AVX2 && len(data)-written >= 64; {
		piece := data[written:][:min(len(data)-written, simd.MaxCall)&^63]
		if simd.AVX512 {
			next += mergeSparseAVX512(piece, mask[written/8:], next-written, value)
		} else {
			next += mergeSparseAVX2(piece, mask[written/8:], next-written, value)
		}
		written += len(piece)
	}
	return written, next
}

// copyStridedVector needs no extension. It goes with AVX2 so that tests reach its twin.
func copyStridedVector(dst []byte, dstStride int, src []byte, srcStride, width, count int) int {
	if !simd.AVX2 || width > 16 || count < 4 {
		return 0
	}
	copyStridedAMD64(dst, dstStride, src, srcStride, width, count/4)
	return count &^ 3
}

func onesCountVector(mask []byte) (read, ones int) {
	for simd.AVX512 && len(mask)-read >= 64 {
		piece := mask[read:][:min(len(mask)-read, simd.MaxCall)&^63]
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
func copyStridedAMD64(dst []byte, dstStride int, src []byte, srcStride, width, fours int)

// onesCountAVX512 is onesCount for a positive multiple of 64 bytes.
//
//go:noescape
func onesCountAVX512(mask []byte) int
