package pipeline

import (
	"bytes"
	"io"
	"math"
	"math/bits"
	"os"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A source wraps a Reader's input, and knows how much of it can be read without
// blocking. A few concrete types tell that, and so does a Buffered method. Len and
// Seek do not, since a source that has them may still block.
//
// For any other input it has a buffer, which it fills with one Read, and only when a
// byte is needed. That Read blocks and fails only where an exact one would.
//
// Salvage uses the same buffer to go back over what has been read, and to look ahead.
type source struct {
	r        io.Reader
	offset   int64 // of the byte that Read gives next
	readSize int   // of the Read that fills the buffer, or 0 for no buffering
	buffer   []byte
	next     int   // where the unread bytes of buffer start
	err      error // follows those bytes. Only io.EOF does not stick, since a file may grow

	// hasOwnBuffer says that r has once buffered about as much as a source would. A second buffer
	// would then add only memory, even at times when r has little.
	hasOwnBuffer bool

	logging bool // Read appends what it gives to log
	log     []byte
}

func (s *source) buffered() int { return len(s.buffer) - s.next }

// failed reports whether the input has given an error other than its end.
func (s *source) failed() bool { return s.err != nil && s.err != io.EOF }

func (s *source) Read(p []byte) (n int, err error) {
	switch {
	case s.buffered() > 0 || s.err != nil:
		n = s.take(p)
	case s.readSize <= len(p):
		n, s.err = s.r.Read(p)
	default:
		s.buffer = buffer.Resize(s.buffer, s.readSize)
		n, s.err = s.r.Read(s.buffer)
		s.buffer, s.next = s.buffer[:n], 0
		n = s.take(p)
	}
	s.offset += int64(n)
	if s.logging {
		s.log = append(s.log, p[:n]...)
	}
	if s.buffered() == 0 {
		err = s.err
	}
	if err == io.EOF {
		s.err = nil
	}
	return n, err
}

// take moves buffered bytes to p.
func (s *source) take(p []byte) int {
	n := copy(p, s.buffer[s.next:])
	s.next += n
	return n
}

// available returns the offset up to which reading cannot block, or meet an end that
// may yet move. Later reads may buffer up to maxBuffer bytes, but never far more than
// the input has given so far.
func (s *source) available(maxBuffer int) int64 {
	held := s.offset + int64(s.buffered())
	switch r := s.r.(type) {
	case *bytes.Buffer, *bytes.Reader, *strings.Reader:
		return held + int64(r.(interface{ Len() int }).Len())
	case interface{ Buffered() int }:
		n := r.Buffered()
		s.hasOwnBuffer = s.hasOwnBuffer || n >= max(maxBuffer/2, BatchSize)
		if s.hasOwnBuffer || n >= BatchSize {
			s.readSize = 0
			return held + int64(n)
		}
	case *os.File:
		if left, ok := leftInFile(r); ok {
			return held + left
		}
	}
	// The buffer is 4 to 8 times what has been read. The inner bound keeps it within a 32-bit int.
	if s.offset >= int64(BatchSize/4) {
		s.readSize = min(maxBuffer, 4<<bits.Len64(uint64(min(s.offset, 1<<27))))
	}
	return held
}

// leftInFile returns how many bytes of f are unread, if it is a regular file.
func leftInFile(f *os.File) (left int64, ok bool) {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	at, err := f.Seek(0, io.SeekCurrent)
	return info.Size() - at, err == nil
}

// unread puts back p, the latest bytes that have been read.
func (s *source) unread(p []byte) {
	s.offset -= int64(len(p))
	if len(p) > s.next {
		s.buffer, s.next = slices.Concat(p, s.buffer[s.next:]), 0
		return
	}
	s.next -= len(p)
	copy(s.buffer[s.next:], p)
}

// peek returns the buffered bytes from an offset on, which is not before s.offset. There are at
// least n, unless the input ends or fails. They are valid until the next call.
func (s *source) peek(offset int64, n int) []byte {
	const minRead, maxEmptyReads = 64 << 10, 100
	skip := int(offset - s.offset)
	for empty := 0; s.buffered() < skip+n && s.err == nil; {
		if cap(s.buffer)-len(s.buffer) < minRead && s.next >= s.buffered()/2 {
			s.buffer, s.next = s.buffer[:copy(s.buffer, s.buffer[s.next:])], 0
		}
		s.buffer = Grow(s.buffer, minRead, math.MaxInt)
		var got int
		got, s.err = s.r.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer = s.buffer[:len(s.buffer)+got]
		empty++
		if got > 0 {
			empty = 0
		} else if empty == maxEmptyReads && s.err == nil {
			s.err = io.ErrNoProgress
		}
	}
	return s.buffer[min(s.next+skip, len(s.buffer)):]
}

// skipTo drops the bytes before an offset, which peek has reached.
func (s *source) skipTo(offset int64) {
	s.next += int(offset - s.offset)
	s.offset = offset
}

// A preview reads a source from any offset on that peek takes, and consumes nothing.
type preview struct {
	source *source
	offset int64
}

func (v *preview) Read(p []byte) (int, error) {
	n := copy(p, v.source.peek(v.offset, len(p)))
	v.offset += int64(n)
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// Seek moves from the current offset, which is all that a Scanner asks.
func (v *preview) Seek(distance int64, _ int) (int64, error) {
	v.offset += distance
	return v.offset, nil
}
