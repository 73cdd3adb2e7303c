package aifv

import (
	"bytes"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/aifvzip/aifvzip/aifv/internal/block"
	"github.com/aifvzip/aifvzip/format"
)

// A sliceDecoder decodes the blocks of one slice into another, copying neither.
type sliceDecoder struct {
	batcher batcher
	jobs    queue[decodeJob, block.Decoder, *decodeJob]

	src      []byte
	dst      []byte // ends with the last verified block
	start    int    // the length that dst came with
	declared int64  // what the headers of src add up to, or 0 until needed
}

var sliceDecoders = sync.Pool{New: func() any { return new(sliceDecoder) }}

// Decode appends to dst the data of all the frames in src, and returns the
// result. If dst's spare capacity overlaps src, the result is in new memory.
// After an error the result ends with the blocks that were verified before it.
// An src with no data frame gives io.ErrUnexpectedEOF. Decode is safe for
// concurrent use.
//
// A few bytes can decode to megabytes: set [ReaderOptions.MaxSize] if src is not
// trusted.
func Decode(dst, src []byte, o *ReaderOptions) ([]byte, error) {
	if err := o.check(); err != nil {
		return dst, err
	}
	d := sliceDecoders.Get().(*sliceDecoder)
	d.src, d.dst, d.start, d.declared = src, clipIfOverlapping(dst, src), len(dst), 0
	b := &d.batcher
	b.options = o.withDefaults()
	b.options.MaxSize = min(b.options.MaxSize, int64(math.MaxInt-len(dst)))
	b.input = inputBuffer{data: slices.Clip(src), err: io.EOF}
	b.reset()
	d.jobs.reset(b.options.Concurrency)

	err := d.decode()
	if err == io.EOF && b.sawData {
		err = nil
	}
	for d.jobs.pending > 0 {
		d.jobs.finish().reset() // they follow a bad block
	}
	dst = d.dst
	d.src, d.dst, b.options, b.input = nil, nil, ReaderOptions{}, inputBuffer{}
	sliceDecoders.Put(d)
	return dst, noEOF(err)
}

// decode appends blocks to d.dst, and returns the error that ends them.
func (d *sliceDecoder) decode() error {
	b := &d.batcher
	for {
		for !d.jobs.full() && (d.jobs.pending == 0 || !b.stalled) {
			j, at := d.jobs.next(), d.start+int(b.size)
			if d.jobs.pending == 0 {
				if err := b.first(j); err != nil {
					return err
				}
				d.grow(j.size)
			}
			if b.extend(j, cap(d.dst)-at); j.size == 0 {
				break
			}
			j.dst = d.dst[at : at+j.size]
			d.jobs.add()
		}
		j := d.jobs.finish()
		d.dst = d.dst[:len(d.dst)+j.size]
		err := j.err
		if j.reset(); err != nil {
			return err
		}
	}
}

// grow makes room in dst for a block of the given size. If it has to allocate, it
// adds room for what the headers declare, but a forged header must not cause a huge
// allocation: so only up to a multiple of the input or of the verified data.
func (d *sliceDecoder) grow(size int) {
	const perInputByte, perVerifiedByte = 2, 8
	if size <= cap(d.dst)-len(d.dst) {
		return
	}
	if d.declared == 0 {
		d.declared = declaredSize(d.src)
	}
	done := int64(len(d.dst) - d.start)
	credible := max(done+int64(size), perInputByte*int64(len(d.src)), perVerifiedByte*done)
	room := min(d.declared, credible, d.batcher.options.MaxSize)
	// Like append, stay linear when one dst collects many small results.
	room = max(room, int64(min(d.start/4, math.MaxInt-d.start)))
	d.dst = withCapacity(d.dst, d.start+int(room))
}

// declaredSize adds up the sizes of the blocks in src, up to any fault.
func declaredSize(src []byte) (size int64) {
	for s := format.NewScanner(bytes.NewReader(src)); ; {
		item, err := s.Next()
		if err != nil {
			return size
		}
		size += int64(item.Size)
	}
}
