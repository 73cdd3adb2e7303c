// Package seek reads ranges of the data in a series of frames, for aifv.ReaderAt. It finds
// where the groups start, and caches those that it has decoded.
//
// On object storage each read of the source is a request, so it makes few. It fetches the input for
// a whole range at once, and reads further ahead the longer a reader has gone on in order.
package seek

import (
	"io"
	"sort"
	"sync/atomic"

	"github.com/aifvzip/aifvzip/internal/pipeline"
)

const (
	// maxFetch is the most that one read takes of the source.
	maxFetch = 16 << 20
	// A reader that goes on in order reads ahead by aheadFactor times what it has read.
	aheadFactor = 3
)

// A Reader does the work of aifv.ReaderAt, whose methods say what these do.
type Reader struct {
	source       io.ReaderAt
	length       int64
	dictionaries pipeline.Dictionaries
	// groups has all the groups in order, or evenly spaced ones, and then the end of the data.
	groups []extent
	// confirmed says whether the block headers are known to lead from each to the next.
	confirmed []atomic.Bool
	cache     cache
}

// Open finds the groups in the first length bytes of r.
func Open(r io.ReaderAt, length int64, config pipeline.ReaderConfig, cacheSize int64) (*Reader, error) {
	groups, length, err := findGroups(r, length, &config)
	if err != nil {
		return nil, err
	}
	return &Reader{
		source: r, length: length, dictionaries: config.Dictionaries,
		groups: groups, confirmed: make([]atomic.Bool, len(groups)), cache: cache{limit: cacheSize},
	}, nil
}

func (z *Reader) Size() int64 { return z.groups[len(z.groups)-1].start.decoded }

// ReadAt takes an offset that is not negative.
func (z *Reader) ReadAt(p []byte, off int64) (n int, err error) {
	if off >= z.Size() {
		return 0, io.EOF
	}
	want, inOrder := int(min(int64(len(p)), z.Size()-off)), false
	for n < want && err == nil {
		at := off + int64(n)
		e := z.cache.nearest(at)
		if !e.holds(at) {
			e, err = z.locate(at, &e)
		}
		if err != nil {
			break
		}
		v := z.cache.enter(e, at)
		if n == 0 { // within one call, going from group to group shows nothing
			inOrder = v.inOrder
		}
		v.inOrder = inOrder
		var got int
		got, err = z.readGroup(&v, p[n:want])
		n += got
	}
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

// search returns the index of the last of z.groups that starts at or before off.
func (z *Reader) search(off int64) int {
	return sort.Search(len(z.groups), func(i int) bool { return z.groups[i].start.decoded > off }) - 1
}

// locate returns the group that holds offset off. Unless z.groups has it, that takes reading the
// headers from the last one before it, or from the known group if that is nearer.
func (z *Reader) locate(off int64, known *extent) (extent, error) {
	i := z.search(off)
	before := &z.groups[i]
	if before.holds(off) {
		return *before, nil
	}
	r := z.openGroupReader()
	defer r.close()
	if before.indexed && !z.confirmed[i].Load() {
		if err := r.confirm(before.start, z.groups[i+1].start); err != nil {
			return extent{}, err
		}
		z.confirmed[i].Store(true)
	}
	if known.start.decoded > before.start.decoded {
		before = known
	}
	return r.locate(before.start, off)
}

// readGroup reads into p as much as the group of a visit has for it, and ends the visit.
func (z *Reader) readGroup(v *visit, p []byte) (n int, err error) {
	left := v.from
	v.mu.Lock()
	defer func() {
		z.cache.leave(v, n, left)
		v.mu.Unlock()
	}()
	want := v.skip + min(len(p), v.size-v.skip)
	if want <= len(v.data) {
		return copy(p, v.data[v.skip:]), nil
	}

	// The group gets its reader back only if more blocks remain. After an error or a panic, the next
	// read that needs more decodes the group from its start.
	r := v.reader
	v.reader = nil
	end := v.start.decoded + int64(v.skip) + int64(len(p))
	if r == nil {
		r, v.data = z.openGroupReader(), v.data[:0]
		err = z.begin(r, v, end)
	} else {
		err = z.fetch(r, v, r.at.offset, end)
	}
	switch {
	case err != nil:
	case len(v.data) == 0 && v.skip == 0 && want == v.size: // all of it is wanted, so none is kept
		p, err = r.decode(p[:0], want, want)
		n = len(p)
	default:
		if v.data == nil {
			v.data, v.memory = v.memory, nil
		}
		v.data, err = r.decode(v.data, want, v.size)
	}
	if n == 0 {
		n = copy(p, v.data[min(v.skip, len(v.data)):])
	}
	switch {
	case err == nil && r.at.decoded < v.end().decoded:
		v.reader, left = r, trail{origin: r.origin}
	case err == nil:
		left = r.leaveTrail()
		r.close()
	default:
		left = trail{} // r may have taken its buffer
		r.close()
	}
	return n, err
}

// begin moves r to the start of a visit's group, for a range that ends at offset end of the data.
func (z *Reader) begin(r *groupReader, v *visit, end int64) error {
	r.origin = v.start.offset
	if v.from.origin > 0 {
		r.origin = v.from.origin
	}
	if v.from.buffer != nil {
		r.cursor.window = v.from.window
	}
	err := z.fetch(r, v, v.start.lead(), end)
	if err == nil && v.indexed {
		err = r.confirm(v.start, v.end())
	}
	if err != nil {
		return err
	}
	return r.resume(v.start)
}

// fetch has r read the input from an offset on that a visit will need, for a range that ends at offset
// end of the data. If that takes a read, it gets the input for the rest of the range too.
func (z *Reader) fetch(r *groupReader, v *visit, from, end int64) error {
	need := v.inputFor(end)
	until := max(need, z.groups[z.search(end-1)].inputFor(end))
	if v.inOrder {
		need = v.end().offset
		until = max(until, min(need+min(aheadFactor*(need-r.origin), v.share), v.stop))
	}
	// With half of a fetch needed, the buffer is not moved for each small block of a huge group.
	return r.cursor.fetch(from, min(need, from+maxFetch/2), min(max(until, need), from+maxFetch))
}

// inputFor estimates the offset up to which the group's input is needed, for the data before offset end.
func (e *extent) inputFor(end int64) int64 {
	// The headers of an indexed group are all checked before any of it is decoded.
	if wanted := end - e.start.decoded; wanted < int64(e.size) && !e.single && !e.indexed {
		return e.start.offset + e.length*wanted/int64(e.size)
	}
	return e.start.offset + e.length
}

// Splits divides the groups into runs that each take at least length bytes of the input, but for the last.
func (z *Reader) Splits(length int64, yield func(pipeline.Split)) error {
	var run pipeline.Split
	for e := (extent{}); e.end().decoded < z.Size(); {
		var err error
		e, err = z.locate(e.end().decoded, &e)
		if err != nil {
			return err
		}
		start, end := e.start, e.end()
		if run.Size == 0 {
			run = pipeline.Split{Offset: start.offset, Position: start.decoded, FramePosition: int64(start.position), Version: int(start.version), Dictionary: start.dictionary}
		}
		run.Length, run.Size = end.offset-run.Offset, end.decoded-run.Position
		if run.Length >= length || end.decoded == z.Size() {
			yield(run)
			run = pipeline.Split{}
		}
	}
	return nil
}
