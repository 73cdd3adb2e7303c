package aifv

import (
	"math"
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A sliceEncoder is a Writer whose destination is a slice.
type sliceEncoder struct {
	writer Writer
	dst    []byte
	limit  int // dst will not grow longer
}

var sliceEncoders = sync.Pool{New: func() any { return new(sliceEncoder) }}

// Encode appends src to dst in compressed form, and returns the result: the bytes
// that a [Writer] would give. It needs no more than [MaxEncodedLen] bytes of
// dst's spare capacity. If that overlaps src, the result is in new memory. Only
// invalid options give an error. Encode is safe for concurrent use.
//
// src must not change during the call. If it does, the result may fail to decode.
func Encode(dst, src []byte, o *WriterOptions) ([]byte, error) {
	config, err := o.config()
	if err != nil {
		return dst, err
	}
	e := sliceEncoders.Get().(*sliceEncoder)
	e.dst, e.limit = buffer.ClipIfOverlapping(dst, src), len(dst)+MaxEncodedLen(len(src))
	z := &e.writer
	z.c.config = config
	z.Reset(e)
	z.do(func(c *compressor) { c.take(src, borrowAll) })
	err = z.Close()
	dst, e.dst = e.dst, nil
	sliceEncoders.Put(e)
	return dst, err
}

// Write appends p to e.dst. It grows it faster than append would, to copy less,
// and with room for the end marker.
func (e *sliceEncoder) Write(p []byte) (int, error) {
	if need := len(e.dst) + len(p); need > cap(e.dst) {
		e.dst = buffer.WithCapacity(e.dst, max(need, min(need+len(e.dst)+format.MaxEndMarkerSize, e.limit)))
	}
	e.dst = append(e.dst, p...)
	return len(p), nil
}

// MaxEncodedLen returns the most bytes that [Encode] appends for n bytes, under
// any options. It returns -1 if n is negative or the result does not fit an int.
func MaxEncodedLen(n int) int {
	const (
		perFrame = format.FrameHeaderSize + format.MaxEndMarkerSize + format.IndexOverhead
		// A checkpoint takes two varints, of up to 4 bytes for each block.
		perBlock = format.MaxBlockOverhead + 2*4
	)
	if n < 0 {
		return -1
	}
	overhead := perFrame + (n/minBlockSize+1)*perBlock
	if n > math.MaxInt-overhead {
		return -1
	}
	return n + overhead
}
