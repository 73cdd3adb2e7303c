package aifv

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A sliceEncoder is a Writer whose destination is a slice.
type sliceEncoder struct {
	writer pipeline.Writer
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
	*e.writer.Config() = config
	e.writer.Reset(e)
	err = e.writer.WriteLast(src)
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
		// The 4 bytes name a dictionary.
		perFrame = format.FrameHeaderSize + 4 + format.MaxEndMarkerSize + format.IndexOverhead
		// Each minBlockSize bytes may have a group with its mark, and its checkpoint of two varints of up
		// to 4 bytes. A group's last block may be short, and so may the first if there is a dictionary.
		perGroup = format.MaxMarkSize + 2*4 + 3*format.MaxBlockOverhead
	)
	if n < 0 {
		return -1
	}
	overhead := perFrame + (n/minBlockSize+1)*perGroup
	if n > math.MaxInt-overhead {
		return -1
	}
	return n + overhead
}

// By default Decode gives up to decodeLimit bytes, or decodeLimitRatio times its input if that is more.
const decodeLimit, decodeLimitRatio = 1 << 30, 1024

// A sliceDecoder has the memory that one call of Decode needs.
type sliceDecoder struct {
	pipeline.SliceDecoder
	dictionaries dictionaries
}

var sliceDecoders = sync.Pool{New: func() any { return new(sliceDecoder) }}

// Decode appends to dst the data of all the frames in src, and returns the
// result. If dst's spare capacity overlaps src, the result is in new memory.
// An src with no data frame gives io.ErrUnexpectedEOF. Decode is safe for
// concurrent use.
//
// After an error the result ends with the blocks that were verified before it,
// and the spare capacity past the result may have been overwritten.
//
// A few bytes can decode to megabytes. So unless [ReaderOptions.MaxSize] is set, Decode gives
// [ErrTooLarge] for data that is over 1 GiB and over 1024 times as long as src. It finds that from
// the headers, before it allocates.
func Decode(dst, src []byte, o *ReaderOptions) ([]byte, error) {
	d := sliceDecoders.Get().(*sliceDecoder)
	config, err := o.config(&d.dictionaries)
	if err != nil {
		return dst, err
	}
	byDefault := o == nil || o.MaxSize == 0
	if byDefault {
		config.MaxSize = max(decodeLimit, decodeLimitRatio*int64(len(src)))
	}
	dst, err = d.Decode(buffer.ClipIfOverlapping(dst, src), src, config, byDefault)
	d.dictionaries = nil
	sliceDecoders.Put(d)
	if byDefault && errors.Is(err, ErrTooLarge) {
		err = fmt.Errorf("%w: set ReaderOptions.MaxSize to allow more, or use a Reader", err)
	}
	return dst, err
}
