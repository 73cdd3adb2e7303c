package seek

import (
	"encoding/binary"
	"fmt"
	"io"
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A groupReader finds and decodes groups for a Reader.
type groupReader struct {
	cursor  cursor
	scanner format.Scanner
	at      checkpoint // the end of the latest item
	origin  int64      // the offset from which it and the readers before it have read in order

	dictionaries pipeline.Dictionaries
	decoder      block.Decoder
	previous     [format.ChecksumSize]byte
	body         []byte
	largestBlock int // the size of the largest block decoded since the groupReader was opened
	usage        pipeline.Usage
}

var groupReaders = sync.Pool{New: func() any { return new(groupReader) }}

func (z *Reader) openGroupReader() *groupReader {
	r := groupReaders.Get().(*groupReader)
	r.cursor.reset(z.source, z.length)
	r.dictionaries = z.dictionaries
	return r
}

// close gives r back to its pool. It accepts nil.
func (r *groupReader) close() {
	if r == nil {
		return
	}
	r.usage.Add(max(r.largestBlock, len(r.cursor.buffer)))
	r.cursor.reset(nil, 0)
	r.dictionaries, r.largestBlock = nil, 0
	excessive := r.usage.End()
	if !excessive {
		groupReaders.Put(r)
	}
}

// memory estimates how many bytes r holds: the input, a block's body and the parts of its filters. It accepts nil.
func (r *groupReader) memory() int {
	if r == nil {
		return 0
	}
	return cap(r.cursor.buffer) + 3*r.largestBlock
}

// leaveTrail gives away the input that r has read past the end of its group.
func (r *groupReader) leaveTrail() trail {
	t := trail{origin: r.origin}
	if r.cursor.end() > r.at.offset+minReadAhead {
		t.window, r.cursor.window = r.cursor.window, window{}
	}
	return t
}

// lead returns the offset of the first byte that is read for the group at a checkpoint. A mark is
// compared with the checksum before it.
func (c *checkpoint) lead() int64 {
	if c.version >= format.Version4 && c.position > 0 {
		return c.offset - format.ChecksumSize
	}
	return c.offset
}

// resume moves to the start of a group.
func (r *groupReader) resume(at checkpoint) error {
	r.at, r.cursor.offset = at, at.lead()
	clear(r.previous[:])
	_, err := io.ReadFull(&r.cursor, r.previous[:at.offset-at.lead()])
	r.scanner.ResumeAt(&r.cursor, format.Item{
		Offset: at.offset, Position: at.position, Version: at.version, Dictionary: at.dictionary,
		Previous: binary.LittleEndian.Uint32(r.previous[:]),
	})
	return pipeline.NoEOF(err)
}

// next returns the next item, which the input must have.
func (r *groupReader) next() (format.Item, error) {
	item, err := r.scanner.Next()
	if err != nil {
		return item, pipeline.NoEOF(err)
	}
	r.at = checkpoint{
		offset:     item.End(),
		decoded:    r.at.decoded + int64(item.Size),
		position:   item.EndPosition(),
		version:    item.Version,
		dictionary: item.Dictionary,
	}
	return item, nil
}

// confirm checks that the headers lead from one checkpoint exactly to another.
func (r *groupReader) confirm(from, to checkpoint) error {
	err := r.resume(from)
	for err == nil && r.at.offset < to.offset {
		_, err = r.next()
	}
	if err == nil && (r.at.offset != to.offset || r.at.decoded != to.decoded || r.at.position != to.position) {
		return indexMismatch(from.offset)
	}
	return err
}

// locate reads the headers from a checkpoint on, and returns the group that holds offset off. If a
// header after that offset is damaged, the extent stops there.
func (r *groupReader) locate(from checkpoint, off int64) (extent, error) {
	e := extent{start: from}
	if err := r.resume(from); err != nil {
		return e, err
	}
	for lone := false; !lone || !e.holds(off); {
		at := r.at
		item, err := r.next()
		if e.holds(off) && item.Link != format.Linked && (err == nil || !r.cursor.failed) {
			break
		}
		if err != nil {
			return e, err
		}
		if item.Link != format.Linked {
			e = extent{start: at}
		}
		e.add(&item)
		lone = item.Link == format.Lone
	}
	return e, nil
}

// decode appends blocks to group until it has at least want bytes. group holds the first bytes of
// a group whose full length is size.
func (r *groupReader) decode(group []byte, want, size int) ([]byte, error) {
	for len(group) < want {
		item, err := r.next()
		if err != nil {
			return group, err
		}
		if item.Kind != format.Block || item.Size > size-len(group) || (item.Link == format.Linked) != (len(group) > 0) {
			return group, &format.OffsetError{Offset: item.Offset, Err: fmt.Errorf("%w: it differs from its index, or changed while it was being read", format.ErrCorrupt)}
		}
		r.body, err = pipeline.AppendBody(r.body[:0], &r.scanner, &item)
		if err != nil {
			return group, err
		}
		r.largestBlock = max(r.largestBlock, item.Size)
		group = pipeline.Grow(group, item.Size, size)
		err = pipeline.DecodeBlock(&r.decoder, r.dictionaries, group[:len(group)+item.Size], r.body[:cap(r.body)], &item)
		if err != nil {
			return group, err
		}
		group = group[:len(group)+item.Size]
	}
	return group, nil
}
