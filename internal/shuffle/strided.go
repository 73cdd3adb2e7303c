// Package shuffle has the kernels that move bytes both for a filter and for the estimates of
// package cost: strided copies, and the splitting off of one byte value.
package shuffle

import "encoding/binary"

// CopyStrided copies count ≥ 1 items of width bytes, whose starts are srcStride bytes
// apart, to places that are dstStride bytes apart.
func CopyStrided(dst []byte, dstStride int, src []byte, srcStride, width, count int) {
	dst, src = dst[:(count-1)*dstStride+width], src[:(count-1)*srcStride+width]
	if done := copyStridedVector(dst, dstStride, src, srcStride, width, count); done < count {
		copyStridedGo(dst[done*dstStride:], dstStride, src[done*srcStride:], srcStride, width)
	}
}

func copyStridedGo(dst []byte, dstStride int, src []byte, srcStride, width int) {
	le := binary.LittleEndian
	switch width {
	case 1:
		for to, from := uint(0), uint(0); to < uint(len(dst)) && from < uint(len(src)); to, from = to+uint(dstStride), from+uint(srcStride) {
			dst[to] = src[from]
		}
	case 2:
		for to, from := 0, 0; to < len(dst); to, from = to+dstStride, from+srcStride {
			le.PutUint16(dst[to:to+2:to+2], le.Uint16(src[from:from+2:from+2]))
		}
	case 3:
		for to, from := 0, 0; to < len(dst); to, from = to+dstStride, from+srcStride {
			*(*[3]byte)(dst[to:]) = [3]byte(src[from:])
		}
	case 4:
		for to, from := 0, 0; to < len(dst); to, from = to+dstStride, from+srcStride {
			le.PutUint32(dst[to:to+4:to+4], le.Uint32(src[from:from+4:from+4]))
		}
	case 8:
		for to, from := 0, 0; to < len(dst); to, from = to+dstStride, from+srcStride {
			le.PutUint64(dst[to:to+8:to+8], le.Uint64(src[from:from+8:from+8]))
		}
	default:
		for to, from := 0, 0; to < len(dst); to, from = to+dstStride, from+srcStride {
			copy(dst[to:to+width], src[from:])
		}
	}
}
