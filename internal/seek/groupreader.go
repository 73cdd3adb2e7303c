package seek

import (
	"fmt"
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// An extent is where a group starts, and its decoded size.
type extent struct {
	start checkpoint
	size  int
}

// end returns the offset in the decoded data at which the group ends.
func (e *extent) end() int64 { return e.start.decoded + int64(e.size) }

// A groupReader finds and decodes groups for a ReaderAt.
type groupReader struct {
	cursor  cursor
	scanner format.Scanner
	at      checkpoint // the end of the latest item

	dictionaries pipeline.Dictionaries
	decoder      block.Decoder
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
	r.cursor.reset(nil, 0)
	r.dictionaries = nil
	r.usage.Add(r.largestBlock)
	if r.largestBlock = 0; !r.usage.End() {
		groupReaders.Put(r)
	}
}

// memory estimates how many bytes r holds: a block's body and the parts of its filters.
func (r *groupReader) memory() int { return 3 * r.largestBlock }

// resume moves to the start of a group.
func (r *groupReader) resume(at checkpoint) {
	r.at, r.cursor.offset = at, at.offset
	r.scanner.Resume(&r.cursor, at.offset, at.position)
}

// next returns the next item, which the input must have.
func (r *groupReader) next() (format.Item, error) {
	item, err := r.scanner.Next()
	if err != nil {
		return item, pipeline.NoEOF(err)
	}
	if item.Version == 0 { // after Resume, the scanner does not know these until the next frame
		item.Version, item.Dictionary = r.at.version, r.at.dictionary
	}
	r.at = checkpoint{
		offset:     item.End(),
		decoded:    r.at.decoded + int64(item.Size),
		position:   item.Position + uint64(item.Size),
		version:    item.Version,
		dictionary: item.Dictionary,
	}
	return item, nil
}

// confirm checks that the headers lead from one checkpoint exactly to the next.
func (r *groupReader) confirm(from, to checkpoint) error {
	for r.resume(from); r.at.offset < to.offset; {
		if _, err := r.next(); err != nil {
			return err
		}
	}
	if r.at.offset != to.offset || r.at.decoded != to.decoded || r.at.position != to.position {
		return indexMismatch(from.offset)
	}
	return nil
}

// locate reads the headers from a checkpoint on, and moves to the start of the group that holds
// offset off. If a header cannot be read after that offset, the extent stops there.
func (r *groupReader) locate(from checkpoint, off int64) (extent, error) {
	e := extent{start: from}
	r.resume(from)
	for lone := false; !lone || e.end() <= off; {
		at := r.at
		item, err := r.next()
		if e.end() > off && (err != nil || item.Link != format.Linked) {
			break
		}
		if err != nil {
			return e, err
		}
		if item.Link != format.Linked {
			e = extent{start: at}
		}
		e.size, lone = e.size+item.Size, item.Link == format.Lone
	}
	e.start.indexed = false // so that a group has one extent, however it was found
	r.resume(e.start)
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
			return group, &format.OffsetError{Offset: item.Offset, Err: fmt.Errorf("%w: it changed while it was being read", format.ErrCorrupt)}
		}
		if r.body, err = pipeline.AppendBody(r.body[:0], &r.scanner, &item); err != nil {
			return group, err
		}
		r.largestBlock = max(r.largestBlock, item.Size)
		group = pipeline.Grow(group, item.Size, size)
		if err = pipeline.DecodeBlock(&r.decoder, r.dictionaries, group[:len(group)+item.Size], r.body[:cap(r.body)], &item); err != nil {
			return group, err
		}
		group = group[:len(group)+item.Size]
	}
	return group, nil
}
