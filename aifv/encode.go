package aifv

import (
	"math"
	"sync"

	"github.com/aifvzip/aifvzip/format"
)

// An encoder is a Writer whose destination is a slice.
type encoder struct {
	writer Writer
	dst    []byte
	limit  int // dst will not grow longer
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

// Encode appends src to dst as one data frame, and returns the result: the bytes
// that a [Writer] would give. It needs no more than [MaxEncodedLen] bytes of
// dst's spare capacity, which must not overlap src. Only invalid options give an
// error. It is safe for concurrent use.
func Encode(dst, src []byte, o *WriterOptions) ([]byte, error) {
	config, err := o.config()
	if err != nil {
		return dst, err
	}
	e := encoders.Get().(*encoder)
	e.dst, e.limit = dst, len(dst)+MaxEncodedLen(len(src))
	z := &e.writer
	z.config = config
	z.Reset(e)
	for len(src) > 0 {
		n := min(len(src), config.blockSize)
		z.submit(src[:n])
		src = src[n:]
	}
	err = z.Close()
	dst, e.dst = e.dst, nil
	encoders.Put(e)
	return dst, err
}

// Write appends p to e.dst. It grows it faster than append would, to copy less,
// and with room for the end marker.
func (e *encoder) Write(p []byte) (int, error) {
	if need := len(e.dst) + len(p); need > cap(e.dst) {
		e.dst = withCapacity(e.dst, max(need, min(need+len(e.dst)+format.MaxEndMarkerSize, e.limit)))
	}
	e.dst = append(e.dst, p...)
	return len(p), nil
}

// withCapacity returns a copy of s that has the given capacity.
func withCapacity(s []byte, capacity int) []byte {
	return append(make([]byte, 0, capacity), s...)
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
