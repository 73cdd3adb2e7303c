// Package codeheader reads and writes the bit fields in the header of a coded content: the trees
// of its code (SPEC.md section 6), and the lengths of a wide content's streams. Its errors all mean
// corrupt input, and callers wrap them as such.
package codeheader

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// ErrCut means that a header does not end within its input.
var ErrCut = errors.New("content runs past the end of its block")

// A bitWriter packs the bit fields of a header (SPEC.md section 6), low bit first.
type bitWriter struct {
	dst     []byte
	pending uint64
	count   uint // of pending bits, below 32 between calls
}

// write takes a value that fits in width ≤ 32 bits.
func (w *bitWriter) write(value, width uint) {
	w.pending |= uint64(value) << (w.count % 64)
	w.count += width
	if w.count >= 32 {
		w.dst = binary.LittleEndian.AppendUint32(w.dst, uint32(w.pending))
		w.pending, w.count = w.pending>>32, w.count-32
	}
}

// writeRice writes value>>k in unary, as zeros and a one, then its low k < 16 bits.
func (w *bitWriter) writeRice(value, k uint) {
	k %= 16
	zeros := value >> k
	for ; zeros > 16; zeros -= 16 {
		w.write(0, 16)
	}
	w.write((value&(1<<k-1)<<1|1)<<(zeros%32), zeros+1+k)
}

// writeRices is writeRice for each value. It is faster because it keeps its state in
// registers.
func (w *bitWriter) writeRices(values []uint8, k uint) {
	k %= 8
	dst, pending, count, low := w.dst, w.pending, w.count, uint64(1)<<k-1
	for _, value := range values {
		zeros := uint(value >> k)
		if zeros > 16 {
			*w = bitWriter{dst, pending, count}
			w.writeRice(uint(value), k)
			dst, pending, count = w.dst, w.pending, w.count
			continue
		}
		count += zeros
		pending |= (uint64(value)&low<<1 | 1) << (count % 64)
		count += 1 + k
		if count >= 32 {
			dst = binary.LittleEndian.AppendUint32(dst, uint32(pending))
			pending, count = pending>>32, count-32
		}
	}
	*w = bitWriter{dst, pending, count}
}

// gamma returns the field that has, for a value+1 of n+1 bits, n in unary and then its
// low n bits.
func gamma(value uint) (field, width uint) {
	n := uint(bits.Len(value+1)-1) % 16
	return ((value+1)&(1<<n-1)<<1 | 1) << n, 2*n + 1
}

// finish pads to a whole byte with zeros.
func (w *bitWriter) finish() []byte {
	var last [4]byte
	binary.LittleEndian.PutUint32(last[:], uint32(w.pending))
	return append(w.dst, last[:(w.count+7)/8]...)
}

// A bitReader reads what a bitWriter wrote. Past the end of src it reads zeros,
// and finish reports that.
type bitReader struct {
	src      []byte
	position uint
}

// peekBits is how many bits of peek's result are sure to be valid.
const peekBits = 57

func (r *bitReader) peek() uint64 {
	if at := r.position / 8; at+8 <= uint(len(r.src)) {
		return binary.LittleEndian.Uint64(r.src[at:]) >> (r.position % 8)
	}
	var last uint64
	for i, b := range r.src[min(r.position/8, uint(len(r.src))):] {
		last |= uint64(b) << (8 * i)
	}
	return last >> (r.position % 8)
}

// read returns a field of up to 31 bits.
func (r *bitReader) read(width uint) int {
	value := r.peek() & (1<<(width%32) - 1)
	r.position += width
	return int(value)
}

// maxUnary is the most that any unary field allows.
const maxUnary = 255

// readUnary counts zeros up to a one. It gives up past maxUnary.
func (r *bitReader) readUnary() int {
	for zeros := 0; zeros <= maxUnary; zeros += 16 {
		if n := bits.TrailingZeros16(uint16(r.peek())); n < 16 {
			r.position += uint(n) + 1
			return zeros + n
		}
		r.position += 16
	}
	return maxUnary + 1
}

// readGamma returns the value of a field that gamma made, or a value too large for any field.
func (r *bitReader) readGamma() int {
	value, width := parseGamma(r.peek())
	r.position += width
	return value
}

// parseGamma is readGamma for the field at the bottom of window. Two fit in peekBits.
func parseGamma(window uint64) (value int, width uint) {
	const longest = 12
	n := uint(bits.TrailingZeros64(window|1<<longest)) % 16
	return int(1<<n + window>>(n+1)&(1<<n-1) - 1), 2*n + 1
}

// readRice returns what writeRice wrote for k < 16, or -1 if the unary field is too long.
func (r *bitReader) readRice(k uint) int {
	k %= 16
	window := r.peek()
	zeros := uint(bits.TrailingZeros64(window))
	if zeros+1+k > peekBits {
		if q := r.readUnary(); q <= maxUnary {
			return q<<k | r.read(k)
		}
		return -1
	}
	r.position += zeros + 1 + k
	return int(zeros<<k | uint(window>>((zeros+1)%64))&(1<<k-1))
}

// finish checks the padding and returns the bytes after it.
func (r *bitReader) finish() ([]byte, error) {
	padding := r.read(-r.position % 8)
	if padding != 0 {
		return nil, errors.New("bit fields are not padded with zeros")
	}
	if err := r.blame(nil); err != nil {
		return nil, err
	}
	return r.src[r.position/8:], nil
}

// blame returns err, unless the fields that led to it were read past the end.
func (r *bitReader) blame(err error) error {
	if r.position > 8*uint(len(r.src)) {
		return ErrCut
	}
	return err
}
