//go:build !purego

package shuffle

import "github.com/aifvzip/aifvzip/internal/simd"

func splitSparseVector(others, mask, src []byte, value byte) (read, kept int) {
	for simd.NEON && len(src)-read >= 64 {
		piece := src[read:][:min(len(src)-read, simd.MaxCall)&^63]
		kept += splitSparseNEON(others[kept:], mask[read/8:], piece, value)
		read += len(piece)
	}
	return read, kept
}

// mergeSparseVector reads the other bytes from data[first:], and returns where
// it stopped writing and reading.
func mergeSparseVector(data, mask []byte, first int, value byte) (written, next int) {
	for next = first; simd.NEON && len(data)-written >= 64; {
		piece := data[written:][:min(len(data)-written, simd.MaxCall)&^63]
		next += mergeSparseNEON(piece, mask[written/8:], next-written, value)
		written += len(piece)
	}
	return written, next
}

// copyStridedVector uses no vectors. It goes with NEON so that tests reach its twin.
func copyStridedVector(dst []byte, dstStride int, src []byte, srcStride, width, count int) int {
	if !simd.NEON || width > 16 || count < 4 {
		return 0
	}
	copyStridedARM64(dst, dstStride, src, srcStride, width, count/4)
	return count &^ 3
}

// Counting is left to the Go twin.
func onesCountVector(mask []byte) (read, ones int) { return 0, 0 }

// Every kernel takes a whole, non-zero number of its steps.

//go:noescape
func splitSparseNEON(others, mask, src []byte, value byte) (kept int)

// The other bytes start ahead bytes after the start of dst, in the same array.
//
//go:noescape
func mergeSparseNEON(dst, mask []byte, ahead int, value byte) (used int)

//go:noescape
func copyStridedARM64(dst []byte, dstStride int, src []byte, srcStride, width, fours int)
