package aifv

import (
	"errors"
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/internal/pipeline"
	"github.com/aifvzip/aifvzip/internal/seek"
)

// A ReaderAt reads any range of the data in a series of frames. It decodes only
// the groups that hold the range, each from its start and as far as it needs. It
// keeps the latest groups of which only a part was wanted, so small reads through
// an [io.SectionReader] decode each block once. It is safe for concurrent use.
//
// It reads the source for a whole range at once, and reads ahead for ranges that follow each other.
//
// A damaged index gives an error. As with the directory of a zip file, whoever
// crafts an input can make its index lead to different data from what a [Reader] finds.
type ReaderAt struct {
	r *seek.Reader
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

// NewReaderAtOptions is like [NewReaderAt] with options, of which Dictionaries, MaxSize, CacheSize
// and Salvage apply. It fails at once if any frame needs a missing dictionary, or the data is larger than MaxSize.
func NewReaderAtOptions(r io.ReaderAt, size int64, o *ReaderOptions) (*ReaderAt, error) {
	config, err := o.keptConfig()
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, pipeline.ErrNoSource
	}
	if size < 0 {
		return nil, fmt.Errorf("aifv: negative size %d", size)
	}
	reader, err := seek.Open(r, size, config, o.cacheSize())
	if err != nil {
		return nil, err
	}
	return &ReaderAt{reader}, nil
}

// Size returns the length of the decoded data.
func (z *ReaderAt) Size() int64 {
	if z.r == nil {
		return 0
	}
	return z.r.Size()
}

// ReadAt fills p with the decoded data from offset off on. If it cannot, it
// returns the count of verified bytes and the reason, which is io.EOF at the end
// of the data. Errors do not stick: other ranges may still be read.
func (z *ReaderAt) ReadAt(p []byte, off int64) (int, error) {
	if z.r == nil {
		return 0, pipeline.ErrNoSource
	}
	if off < 0 {
		return 0, errors.New("aifv: negative offset")
	}
	return z.r.ReadAt(p, off)
}
