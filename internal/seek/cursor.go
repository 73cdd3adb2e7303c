package seek

import (
	"errors"
	"io"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// After a seek, a cursor reads ahead by little more than what lies between two contents. It doubles
// that each time the next read starts within maxGap bytes of its buffer. Scanning large
// blocks then fetches few bytes, and scanning tiny ones takes few calls.
const (
	minReadAhead = 64
	maxReadAhead = 32 << 10
	maxGap       = 256
)

// A cursor is a buffered io.ReadSeeker over an io.ReaderAt.
type cursor struct {
	source io.ReaderAt
	length int64
	offset int64
	failed bool // the source has given an error
	ahead  int  // how much it last read ahead or behind
	window
}

// A window is a stretch of the input that has been read.
type window struct {
	buffer []byte
	start  int64 // the offset of buffer
}

func (w *window) end() int64 { return w.start + int64(len(w.buffer)) }

func (c *cursor) reset(source io.ReaderAt, length int64) {
	*c = cursor{source: source, length: length, window: window{buffer: c.buffer[:0]}}
}

func (c *cursor) Read(p []byte) (int, error) {
	left := c.length - c.offset
	if left <= 0 {
		return 0, io.EOF
	}
	p = p[:min(int64(len(p)), left)]
	if gap := c.offset - c.end(); c.offset < c.start || gap >= 0 {
		ahead := minReadAhead
		if gap >= 0 && gap < maxGap {
			ahead = min(max(2*c.ahead, minReadAhead), maxReadAhead)
		}
		if len(p) >= ahead {
			n, err := c.readAt(p, c.offset)
			c.offset += int64(n)
			return n, err
		}
		c.ahead = ahead
		if err := c.fetch(c.offset, c.offset+1, c.offset+int64(ahead)); err != nil {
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

// fetch sees to it that the buffer has the input from start to need. If that takes a read, the read
// goes on to until. An error after need is dropped, since it comes again if those bytes are ever needed.
func (c *cursor) fetch(start, need, until int64) error {
	need = min(need, c.length)
	if start >= need || start >= c.start && need <= c.end() {
		return nil
	}
	var kept []byte
	if start >= c.start && start < c.end() {
		kept = c.buffer[start-c.start:]
	}
	c.buffer, c.start = buffer.Resize(c.buffer, int(min(max(until, need), c.length)-start)), start
	have := copy(c.buffer, kept)
	n, err := c.readAt(c.buffer[have:], start+int64(have))
	c.buffer = c.buffer[:have+n]
	if c.end() >= need {
		return nil
	}
	return err
}

// fetchBack is fetch for a reader that moves backwards. It reads behind start as Read reads ahead.
func (c *cursor) fetchBack(start, end int64) error {
	start, end = max(start, 0), min(end, c.length)
	if start >= c.start && end <= c.end() {
		return nil
	}
	behind := 2 * maxGap // enough for the index of a frame of many groups
	if c.start-end < 2*maxGap && start < c.start {
		behind = min(max(2*c.ahead, behind), 2*maxReadAhead)
	}
	c.ahead = behind
	return c.fetch(max(start-int64(behind), 0), end, end)
}

// readAt reads bytes that lie within the source's length. Its error is nil exactly if it
// fills p, and never io.EOF.
func (c *cursor) readAt(p []byte, off int64) (int, error) {
	n, err := c.source.ReadAt(p, off)
	if n == len(p) {
		return n, nil
	}
	c.failed = true
	if err == nil {
		return n, io.ErrNoProgress
	}
	return n, pipeline.NoEOF(err)
}
