package aifv

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"sync/atomic"
)

// A ReaderAt reads any range of the data in a series of frames. It decodes only
// the groups that hold the range, each from its start and as far as it needs. It
// keeps the latest groups of which only a part was wanted, so small reads through
// an [io.SectionReader] decode each block once. It is safe for concurrent use.
//
// A damaged index gives an error. As with the directory of a zip file, whoever
// crafts an input can make its index lead to different data from what a [Reader] finds.
type ReaderAt struct {
	source       io.ReaderAt
	length       int64
	dictionaries dictionaries
	// checkpoints is in order, and its last is the last end marker.
	checkpoints []checkpoint
	// confirmed says whether the block headers are known to lead from each to the next.
	confirmed []atomic.Bool
	cache     groupCache
}

// NewReaderAt returns a ReaderAt for the frames that fill the first size bytes
// of r. It reads the indexes at the end of them, and the block headers of the
// frames that have none.
//
// An input with no data frame gives io.ErrUnexpectedEOF. To read one that gives
// [ErrTrailingData], call again with the [OffsetError]'s Offset as size.
func NewReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	return NewReaderAtOptions(r, size, nil)
}

// NewReaderAtOptions is like [NewReaderAt] with options, of which Dictionaries and MaxSize apply.
// It fails at once if any frame needs a missing dictionary, or the data is larger than MaxSize.
func NewReaderAtOptions(r io.ReaderAt, size int64, o *ReaderOptions) (*ReaderAt, error) {
	options, err := o.checked()
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, errNoSource
	}
	if size < 0 {
		return nil, fmt.Errorf("aifv: negative size %d", size)
	}
	checkpoints, err := findCheckpoints(r, size, &options)
	if err != nil {
		return nil, err
	}
	return &ReaderAt{
		source: r, length: size, dictionaries: slices.Clone(options.Dictionaries),
		checkpoints: checkpoints, confirmed: make([]atomic.Bool, len(checkpoints)),
	}, nil
}

// Size returns the length of the decoded data.
func (z *ReaderAt) Size() int64 {
	if len(z.checkpoints) == 0 {
		return 0
	}
	return z.checkpoints[len(z.checkpoints)-1].decoded
}

// ReadAt fills p with the decoded data from offset off on. If it cannot, it
// returns the count of verified bytes and the reason, which is io.EOF at the end
// of the data. Errors do not stick: other ranges may still be read.
func (z *ReaderAt) ReadAt(p []byte, off int64) (int, error) {
	if z.source == nil {
		return 0, errNoSource
	}
	if off < 0 {
		return 0, errors.New("aifv: negative offset")
	}
	if off >= z.Size() {
		return 0, io.EOF
	}
	want := int(min(int64(len(p)), z.Size()-off))
	n := 0
	for from := z.checkpoints[0]; n < want; {
		got, start, err := z.readGroup(p[n:want], off+int64(n), from)
		if n, from = n+got, start; err != nil {
			return n, err
		}
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// readGroup reads into p from the group that holds offset off, and returns where that group
// starts. from is the start of that group or of an earlier one.
func (z *ReaderAt) readGroup(p []byte, off int64, from checkpoint) (n int, start checkpoint, err error) {
	g, from := z.cache.find(off, from)
	if g == nil {
		r := z.openGroupReader()
		e, err := z.locate(r, off, from)
		if err != nil {
			r.close()
			return 0, from, err
		}
		if e.start.decoded == off && e.size <= len(p) { // all of it is wanted
			z.cache.pass(e.start)
			p, err = r.decode(p[:0], e.size, e.size)
			r.close()
			return len(p), e.start, err
		}
		g = z.cache.add(e, r)
	}
	n, err = z.readCached(g, p, int(off-g.start.decoded))
	return n, g.start, err
}

// locate finds the group that holds offset off. It reads the headers from the checkpoint
// before off, or from the given start of a group if that is nearer.
func (z *ReaderAt) locate(r *groupReader, off int64, from checkpoint) (extent, error) {
	i := sort.Search(len(z.checkpoints), func(i int) bool { return z.checkpoints[i].decoded > off }) - 1
	before := z.checkpoints[i]
	if before.indexed && !z.confirmed[i].Load() {
		if err := r.confirm(before, z.checkpoints[i+1]); err != nil {
			return extent{}, err
		}
		z.confirmed[i].Store(true)
	}
	if from.decoded <= before.decoded {
		from = before
	}
	return r.locate(from, off)
}

// readCached reads into p from offset skip of g, and releases g.
func (z *ReaderAt) readCached(g *cachedGroup, p []byte, skip int) (n int, err error) {
	g.mu.Lock()
	defer func() {
		bytes := cap(g.data)
		if g.reader != nil {
			bytes += g.reader.memory()
		}
		g.mu.Unlock()
		z.cache.release(g, bytes)
	}()
	if want := skip + min(len(p), g.size-skip); want > len(g.data) {
		// g gets its reader back only if more blocks remain. After an error or a panic, the next
		// read that needs more decodes the group from its start.
		r := g.reader
		if g.reader = nil; r == nil {
			r, g.data = z.openGroupReader(), g.data[:0]
			r.resume(g.start)
		}
		if g.data, err = r.decode(g.data, want, g.size); err == nil && len(g.data) < g.size {
			g.reader = r
		} else {
			r.close()
		}
	}
	return copy(p, g.data[min(skip, len(g.data)):]), err
}
