package pipeline

import (
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A SliceDecoder decodes one slice into another. The blocks are read where they lie in src, and
// each is decoded at its place in dst, after the earlier blocks of its group.
type SliceDecoder struct {
	decompressor

	dst          []byte // ends with the verified blocks
	before       int    // where the first of those blocks starts in dst
	declared     int64  // the size of all the blocks, or 0 until it is needed
	allOrNothing bool
}

// Decode appends the data of src to dst, whose spare capacity does not overlap src. If the headers
// show more than MaxSize bytes and allOrNothing is set, it allocates for none of them.
func (d *SliceDecoder) Decode(dst, src []byte, config ReaderConfig, allOrNothing bool) ([]byte, error) {
	config.MaxSize = min(config.MaxSize, int64(math.MaxInt-len(dst)))
	d.start(nil, config)
	d.dst, d.before, d.declared, d.allOrNothing = dst, len(dst), 0, allOrNothing
	err := d.decode(src)
	dst, d.dst = d.dst, nil
	d.stop()
	return dst, err
}

func (d *SliceDecoder) decode(src []byte) error {
	in := &d.input
	in.startSlice(src)
	if in.config.Workers > 1 {
		in.available, in.room = math.MaxInt64, int64(cap(d.dst)-len(d.dst))
	}
	for {
		j, err := d.next(d.place)
		if err == nil {
			d.dst, err = d.dst[:len(d.dst)+j.size], j.err
		}
		if err != nil {
			err = d.salvage(err)
		}
		if err == io.EOF && in.sawData {
			return nil
		}
		if err != nil {
			return NoEOF(err)
		}
	}
}

// place gives j, the latest job, its part of dst.
func (d *SliceDecoder) place(j *decodeJob) error {
	end := d.before + int(d.input.size)
	if end > cap(d.dst) { // the batcher has waited for the other jobs
		if d.declared == 0 {
			d.declared = declaredSize(d.input.src)
		}
		if limit := d.input.config.MaxSize; d.allOrNothing && d.declared > limit {
			return fmt.Errorf("%w: %d bytes is over the limit of %d", ErrTooLarge, d.declared, limit)
		}
		// Like append, stay linear when one dst collects many small results.
		d.dst = buffer.WithCapacity(d.dst, d.before+max(d.nextRoom(), min(d.before/4, math.MaxInt-d.before)))
		d.input.room = int64(cap(d.dst) - d.before)
	}
	j.dst = d.dst[end-j.size-j.history : end-j.size : end]
	return nil
}

// nextRoom returns how many decoded bytes to allocate for, now that dst is full. A forged header must
// not cause a huge allocation, so that is at most a block or a multiple of the input or of the
// verified data.
func (d *SliceDecoder) nextRoom() int {
	const perInputByte, perVerifiedByte = 2, 8
	in := &d.input
	declared := min(d.declared, in.config.MaxSize)
	if declared < in.size { // salvage has gone past the fault at which the count stopped
		return int(max(in.size, min(2*int64(len(d.dst)-d.before), in.config.MaxSize)))
	}
	room := max(format.MaxBlockSize, perInputByte*int64(len(in.src)), perVerifiedByte*int64(len(d.dst)-d.before))
	if declared <= room {
		room = declared
	} else { // dst must grow again, so take only enough that, once verified, it allows the full size
		room = min(room, declared/(perVerifiedByte/2))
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
