package seek

import (
	"errors"
	"io"
	"slices"

	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// After a seek, a cursor reads ahead by little more than a header. It doubles that
// each time the next read starts within maxGap bytes of its buffer. Scanning large
// blocks then fetches few bytes, and scanning tiny ones takes few calls.
const (
	minReadAhead = 32
	maxReadAhead = 32 << 10
	maxGap       = 256
)

// A cursor is a buffered io.ReadSeeker over an io.ReaderAt.
type cursor struct {
	source io.ReaderAt
	length int64
	offset int64

	buffer []byte
	start  int64 // the offset of buffer
}

func (c *cursor) reset(source io.ReaderAt, length int64) {
	*c = cursor{source: source, length: length, buffer: c.buffer[:0]}
}

func (c *cursor) Read(p []byte) (int, error) {
	left := c.length - c.offset
	if left <= 0 {
		return 0, io.EOF
	}
	if gap := c.offset - c.start - int64(len(c.buffer)); c.offset < c.start || gap >= 0 {
		ahead := minReadAhead
		if gap >= 0 && gap < maxGap {
			ahead = min(max(2*len(c.buffer), minReadAhead), maxReadAhead)
		}
		if len(p) >= ahead {
			n, err := readAt(c.source, p[:min(int64(len(p)), left)], c.offset)
			c.offset += int64(n)
			return n, err
		}
		ahead = int(min(int64(ahead), left))
		c.buffer, c.start = slices.Grow(c.buffer[:0], ahead), c.offset
		n, err := readAt(c.source, c.buffer[:ahead], c.offset)
		// An error further on comes again if those bytes are ever needed.
		if c.buffer = c.buffer[:n]; n == 0 {
			return 0, err
		}
	}
	n := copy(p, c.buffer[c.offset-c.start:])
	c.offset += int64(n)
	return n, nil
}

// Seek moves from the current offset, which is all that a Scanner asks.
func (c *cursor) Seek(distance int64, whence int) (int64, error) {
	if whence != io.SeekCurrent {
		return c.offset, errors.ErrUnsupported
	}
	c.offset += distance
	return c.offset, nil
}

// readAt reads bytes that lie within the size that the caller gave for r. Its error is nil exactly if it
// fills p, and never io.EOF.
func readAt(r io.ReaderAt, p []byte, off int64) (int, error) {
	n, err := r.ReadAt(p, off)
	switch {
	case n == len(p):
		return n, nil
	case err == nil:
		return n, io.ErrNoProgress
	}
	return n, pipeline.NoEOF(err)
}
