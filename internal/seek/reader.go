// Package seek reads ranges of the data in a series of frames, for aifv.ReaderAt. It finds
// where the groups start, and caches those that it has decoded.
package seek

import (
	"io"
	"sort"
	"sync/atomic"

	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A Reader does the work of aifv.ReaderAt, whose methods say what these do.
type Reader struct {
	source       io.ReaderAt
	length       int64
	dictionaries pipeline.Dictionaries
	// checkpoints is in order, and its last is the last end marker.
	checkpoints []checkpoint
	// confirmed says whether the block headers are known to lead from each to the next.
	confirmed []atomic.Bool
	cache     groupCache
}

// Open finds the groups in the first length bytes of r.
func Open(r io.ReaderAt, length int64, config pipeline.ReaderConfig) (*Reader, error) {
	checkpoints, err := findCheckpoints(r, length, &config)
	if err != nil {
		return nil, err
	}
	return &Reader{
		source: r, length: length, dictionaries: config.Dictionaries,
		checkpoints: checkpoints, confirmed: make([]atomic.Bool, len(checkpoints)),
	}, nil
}

func (z *Reader) Size() int64 { return z.checkpoints[len(z.checkpoints)-1].decoded }

// ReadAt takes an offset that is not negative.
func (z *Reader) ReadAt(p []byte, off int64) (int, error) {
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
func (z *Reader) readGroup(p []byte, off int64, from checkpoint) (n int, start checkpoint, err error) {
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
func (z *Reader) locate(r *groupReader, off int64, from checkpoint) (extent, error) {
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
func (z *Reader) readCached(g *cachedGroup, p []byte, skip int) (n int, err error) {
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
