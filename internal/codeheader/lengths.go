package codeheader

import (
	"errors"
	"math/bits"
)

const (
	// MaxStreams is the most lengths in a list.
	MaxStreams = 64

	wideRiceBits = 4
)

// AppendLengths appends the lengths of two or more streams, which add up to total
// (SPEC.md section 4.7).
func AppendLengths(dst []byte, sizes []int, total int) []byte {
	// Each length but the last is in a Rice code, as its distance from the mean of the
	// two before.
	var buffer [MaxStreams - 1]uint
	residuals, sum := buffer[:len(sizes)-1], uint(0)
	a, b := total/len(sizes), total/len(sizes)
	for i := range residuals {
		residuals[i] = zigzag(sizes[i] - (a+b)>>1)
		a, b, sum = b, sizes[i], sum+residuals[i]
	}
	// The mean residual is under 2^(k+1), so no unary part reaches twice their number.
	k := uint(min(bits.Len(sum/uint(len(residuals))/2), 1<<wideRiceBits-1))
	w := bitWriter{dst: dst}
	w.write(k, wideRiceBits)
	for _, residual := range residuals {
		w.writeRice(residual, k)
	}
	return w.finish()
}

var errWideSizes = errors.New("stream lengths do not add up")

// ParseLengths fills sizes from what AppendLengths wrote at the start of src.
func ParseLengths(sizes []int, src []byte, total int) (rest []byte, err error) {
	r := bitReader{src: src}
	k := uint(r.read(wideRiceBits)) % (1 << wideRiceBits)
	a, b, left := total/len(sizes), total/len(sizes), total
	var window uint64 // the next bits, of which so many are valid
	var valid uint
	for i := range sizes[:len(sizes)-1] {
		zeros := uint(bits.TrailingZeros64(window|1<<63)) % 64
		residual := int(zeros<<k | uint(window>>1>>zeros)&(1<<k-1))
		if width := zeros + 1 + k; width <= valid {
			window, valid, r.position = window>>(width%64), valid-width, r.position+width
		} else {
			residual = r.readRice(k)
			window, valid = r.peek(), peekBits
		}
		a, b = b, (a+b)>>1+unzigzag(residual)
		sizes[i], left = b, left-b
		if residual < 0 || b < 1 || left < 1 {
			return nil, r.blame(errWideSizes)
		}
	}
	sizes[len(sizes)-1] = left
	return r.finish()
}
