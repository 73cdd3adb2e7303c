package aifv

import (
	"bytes"
	"io"
	"math"
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A sliceDecoder decodes one slice into another. The blocks are read where they lie in src, and
// each is decoded at its place in dst, after the earlier blocks of its group.
type sliceDecoder struct {
	decompressor
	reader bytes.Reader

	dst      []byte // ends with the verified blocks
	start    int    // where the first of those blocks starts in dst
	declared int64  // the size of all the blocks, or 0 until it is needed
}

// Every sliceDecoder in this pool has been reset.
var sliceDecoders = sync.Pool{New: func() any {
	d := new(sliceDecoder)
	d.reset(nil, ReaderOptions{})
	return d
}}

// Decode appends to dst the data of all the frames in src, and returns the
// result. If dst's spare capacity overlaps src, the result is in new memory.
// An src with no data frame gives io.ErrUnexpectedEOF. Decode is safe for
// concurrent use.
//
// After an error the result ends with the blocks that were verified before it,
// and the spare capacity past the result may have been overwritten.
//
// A few bytes can decode to megabytes: set [ReaderOptions.MaxSize] if src is not
// trusted.
func Decode(dst, src []byte, o *ReaderOptions) ([]byte, error) {
	options, err := o.checked()
	if err != nil {
		return dst, err
	}
	options.MaxSize = min(options.MaxSize, int64(math.MaxInt-len(dst)))
	d := sliceDecoders.Get().(*sliceDecoder)
	d.jobs.reset(options.Concurrency)
	d.input.options = options
	dst, err = d.decode(buffer.ClipIfOverlapping(dst, src), src)
	d.reset(nil, ReaderOptions{})
	d.reader.Reset(nil)
	d.dst = nil
	sliceDecoders.Put(d)
	return dst, err
}

func (d *sliceDecoder) decode(dst, src []byte) ([]byte, error) {
	d.dst, d.start, d.declared = dst, len(dst), 0
	d.reader.Reset(src)
	in := &d.input
	in.scanner.Reset(&d.reader, 0) // unlike a source, this lets the scanner seek past the blocks
	if in.src = src; in.options.Concurrency > 1 {
		in.available, in.room = math.MaxInt64, int64(cap(dst)-len(dst))
	}
	for {
		j, err := d.next(d.place)
		if err == nil {
			d.dst, err = d.dst[:len(d.dst)+j.size], j.err
		}
		if err == io.EOF && in.sawData {
			return d.dst, nil
		}
		if err != nil {
			return d.dst, noEOF(err)
		}
	}
}

// place gives j, the latest job, its part of dst.
func (d *sliceDecoder) place(j *decodeJob) {
	end := d.start + int(d.input.size)
	if end > cap(d.dst) { // the batcher has waited for the other jobs
		// Like append, stay linear when one dst collects many small results.
		d.dst = buffer.WithCapacity(d.dst, d.start+max(d.nextRoom(), min(d.start/4, math.MaxInt-d.start)))
		d.input.room = int64(cap(d.dst) - d.start)
	}
	j.dst = d.dst[end-j.size-j.history : end-j.size : end]
}

// nextRoom returns how many decoded bytes to allocate for, now that dst is full. A forged header must
// not cause a huge allocation, so that is at most a block or a multiple of the input or of the
// verified data.
func (d *sliceDecoder) nextRoom() int {
	const perInputByte, perVerifiedByte = 2, 8
	in := &d.input
	if d.declared == 0 {
		d.declared = min(declaredSize(in.src), in.options.MaxSize)
	}
	room := max(format.MaxBlockSize, perInputByte*int64(len(in.src)), perVerifiedByte*int64(len(d.dst)-d.start))
	if d.declared <= room {
		room = d.declared
	} else { // dst must grow again, so take only enough that, once verified, it allows the full size
		room = min(room, d.declared/(perVerifiedByte/2))
	}
	return int(max(room, in.size))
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
