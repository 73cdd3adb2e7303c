package aifv

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/aifvzip/aifvzip/aifv/internal/decode"
	"github.com/aifvzip/aifvzip/format"
)

// A ReaderAt reads any range of the data in a series of frames, decoding only
// the blocks that hold it. It keeps the latest blocks of which only a part was
// wanted, so small reads through an [io.SectionReader] decode each block once.
// It is safe for concurrent use.
//
// A damaged index gives an error. As with the directory of a zip file, whoever
// crafts an input can make its index show other data than a [Reader] finds.
type ReaderAt struct {
	source io.ReaderAt
	length int64
	// checkpoints is in order, and its last is the last end marker.
	checkpoints []checkpoint
	// confirmed says whether the block headers are known to lead from each to the next.
	confirmed []atomic.Bool
	cache     blockCache
}

// A rangeReader is the scratch memory of one call to ReadAt.
type rangeReader struct {
	cursor  cursor
	scanner format.Scanner
	decoder decode.Decoder
	job     decodeJob
}

var rangeReaders = sync.Pool{New: func() any { return new(rangeReader) }}

// NewReaderAt returns a ReaderAt for the frames that fill the first size bytes
// of r. It reads the indexes at the end of them, and the block headers of the
// frames that have none.
//
// An input with no data frame gives io.ErrUnexpectedEOF. To read one that gives
// [ErrTrailingData], call again with the [OffsetError]'s Offset as size.
func NewReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	if r == nil {
		return nil, errNoSource
	}
	if size < 0 {
		return nil, fmt.Errorf("aifv: negative size %d", size)
	}
	checkpoints, err := findCheckpoints(r, size)
	if err != nil {
		return nil, err
	}
	return &ReaderAt{source: r, length: size, checkpoints: checkpoints, confirmed: make([]atomic.Bool, len(checkpoints))}, nil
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
	for n < want {
		got := z.cache.read(p[n:want], off+int64(n))
		var err error
		if got == 0 {
			got, err = z.readSpan(p[n:want], off+int64(n))
		}
		if n += got; err != nil {
			return n, err
		}
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// readSpan reads into p from off, at most up to the next checkpoint.
func (z *ReaderAt) readSpan(p []byte, off int64) (int, error) {
	i := sort.Search(len(z.checkpoints), func(i int) bool { return z.checkpoints[i].decoded > off }) - 1
	from, to := z.checkpoints[i], z.checkpoints[i+1]
	p = p[:min(int64(len(p)), to.decoded-off)]

	r := rangeReaders.Get().(*rangeReader)
	r.cursor.reset(z.source, z.length)
	defer func() {
		r.cursor.reset(nil, 0)
		r.job.reset(nil)
		rangeReaders.Put(r)
	}()
	if from.indexed && !z.confirmed[i].Load() {
		if err := r.confirm(from, to); err != nil {
			return 0, err
		}
		z.confirmed[i].Store(true)
	}

	r.resume(from)
	n := 0
	for start, version := from.decoded, from.version; n < len(p); {
		item, err := r.scanner.Next()
		if err != nil {
			return n, noEOF(err)
		}
		version = cmp.Or(item.Version, version) // unknown to the scanner until the next frame
		item.Version = version
		skip := off + int64(n) - start
		if skip < int64(item.Size) {
			got, err := z.readBlock(r, &item, start, int(skip), p[n:])
			if n += got; err != nil {
				return n, err
			}
		}
		start += int64(item.Size)
	}
	return n, nil
}

// readBlock reads into p from the block that r has reached, but for its first
// skip bytes. The block's data starts at offset start.
func (z *ReaderAt) readBlock(r *rangeReader, item *format.Item, start int64, skip int, p []byte) (int, error) {
	if n := z.cache.read(p[:min(len(p), item.Size-skip)], start+int64(skip)); n > 0 {
		return n, nil
	}
	j := &r.job
	j.reset(nil)
	if err := j.load(&r.scanner, item); err != nil {
		return 0, err
	}
	if skip == 0 {
		j.setOutput(p)
	} else {
		j.setOutput(nil)
	}
	if j.run(&r.decoder); j.err != nil {
		return 0, j.err
	}
	n := copy(p, j.dst[skip:item.Size])
	if n < item.Size {
		j.buffer = z.cache.add(start, j.dst)
	}
	return n, nil
}

func (r *rangeReader) resume(at checkpoint) {
	r.cursor.offset = at.offset
	r.scanner.Resume(&r.cursor, at.offset, at.position)
}

// confirm checks that the headers lead from one checkpoint exactly to the next.
func (r *rangeReader) confirm(from, to checkpoint) error {
	r.resume(from)
	at := from
	for at.offset < to.offset {
		item, err := r.scanner.Next()
		if err != nil {
			return noEOF(err)
		}
		at = checkpoint{offset: item.End(), position: item.Position + uint64(item.Size), decoded: at.decoded + int64(item.Size)}
	}
	if at.indexed, at.version = to.indexed, to.version; at != to {
		return indexMismatch(from.offset)
	}
	return nil
}
