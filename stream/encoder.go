package stream

import (
	"fmt"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/model"
)

// An Encoder packs bytes with one code. It is safe for concurrent use, except
// for Reset.
type Encoder struct {
	tables encodeTables
}

// A packer is the state of a stream between kernel calls.
type packer struct {
	bits    uint64 // the bits not yet in a whole byte, at the top
	count   uint64 // how many of them, 0 to 7
	tree    uint64
	missing bool
}

// packedBound is the room that a kernel needs for n symbols: its last store is
// a whole vector.
func packedBound(n int) int { return n*missingLength/8 + 1 + 64 }

// encodeChunk bounds the work of a kernel call, and the room reserved for it.
const encodeChunk = 8 << 10

// NewEncoder returns an Encoder for code, which must be valid and have no
// codeword longer than MaxLength.
func NewEncoder(code *model.Code) (*Encoder, error) {
	e := new(Encoder)
	if err := e.Reset(code); err != nil {
		return nil, err
	}
	return e, nil
}

// Reset makes e an Encoder for code, without allocating. It works on the zero
// value. After an error e has no code.
func (e *Encoder) Reset(code *model.Code) error {
	return e.tables.reset(code)
}

// Encode appends src to dst as one stream. It may write to the capacity of dst
// past the result, unless src lies there. If the code lacks a byte of src, the
// error wraps ErrSymbol and dst is returned at its old length.
func (e *Encoder) Encode(dst, src []byte) ([]byte, error) {
	var size [1]int
	return e.EncodeStreams(dst, src, size[:])
}

// EncodeStreams is like Encode, but appends s = len(sizes) streams back to back
// and puts their lengths in sizes. Stream k holds src[k×n/s : (k+1)×n/s], where
// n is len(src).
func (e *Encoder) EncodeStreams(dst, src []byte, sizes []int) ([]byte, error) {
	if len(sizes) < 1 || len(sizes) > MaxStreams {
		return dst, errStreamCount
	}
	return e.EncodeWide(dst, src, sizes)
}

// EncodeWide is EncodeStreams for up to MaxWideStreams streams.
func (e *Encoder) EncodeWide(dst, src []byte, sizes []int) ([]byte, error) {
	if e.tables.trees == 0 {
		return dst, errNoCode
	}
	if len(sizes) < 1 || len(sizes) > MaxWideStreams {
		return dst, errWideCount
	}
	out := buffer.ClipIfOverlapping(dst, src)
	src = slices.Clip(src) // a kernel may read a stretch up to its capacity
	var starts [MaxWideStreams + 1]int
	cut(starts[:len(sizes)+1], len(src))
	for k := range sizes {
		start := len(out)
		var missing bool
		out, missing = e.appendStream(out, src[starts[k]:starts[k+1]])
		if missing {
			return dst, e.missingSymbol(src)
		}
		sizes[k] = len(out) - start
	}
	return out, nil
}

// missingSymbol returns the error for the first byte of src that the code lacks. There may
// no longer be one, if another goroutine is changing src.
func (e *Encoder) missingSymbol(src []byte) error {
	for at, s := range src {
		if e.tables.lacks(s) {
			return fmt.Errorf("%w: byte %#02x at offset %d", ErrSymbol, s, at)
		}
	}
	return ErrSymbol
}

func (e *Encoder) appendStream(dst, src []byte) (_ []byte, missing bool) {
	var p packer
	for len(src) > 0 {
		chunk := src[:min(len(src), encodeChunk)]
		dst = slices.Grow(dst, packedBound(len(chunk)))
		read, written := encodePrefix(&p, &e.tables, dst[len(dst):cap(dst)], chunk)
		dst, src = dst[:len(dst)+written], src[read:]
	}
	last := byte(p.bits>>56)>>(8-p.count) | 1<<p.count
	return append(dst, last), p.missing
}
