package pipeline

import (
	"bytes"
	"io"
	"math/bits"
	"os"
	"strings"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A source wraps a Reader's input, and knows how much of it can be read without
// blocking. A few concrete types tell that, and so does a Buffered method. Len and
// Seek do not, since a source that has them may still block.
//
// For any other input it has a buffer, which it fills with one Read, and only when a
// byte is needed. That Read blocks and fails only where an exact one would.
type source struct {
	r        io.Reader
	readSize int    // of that Read, or 0 for no buffering
	buffer   []byte // holds data
	data     []byte
	err      error // came with data

	// hasOwnBuffer says that r has once buffered about as much as a source would. A second buffer
	// would then add only memory, even at times when r has little.
	hasOwnBuffer bool
}

func (s *source) Read(p []byte) (n int, err error) {
	if len(s.data) == 0 {
		if s.readSize <= len(p) {
			return s.r.Read(p)
		}
		s.buffer = buffer.Resize(s.buffer, s.readSize)
		n, s.err = s.r.Read(s.buffer)
		s.data = s.buffer[:n]
	}
	n = copy(p, s.data)
	s.data = s.data[n:]
	if len(s.data) == 0 {
		err = s.err
	}
	return n, err
}

// available returns the offset up to which reading cannot block, or meet an end that
// may yet move. offset is how much has been read. Later reads may buffer up to
// maxBuffer bytes, but never far more than the input has given so far.
func (s *source) available(offset int64, maxBuffer int) int64 {
	switch r := s.r.(type) {
	case *bytes.Buffer, *bytes.Reader, *strings.Reader:
		return offset + int64(r.(interface{ Len() int }).Len())
	case interface{ Buffered() int }:
		n := r.Buffered()
		s.hasOwnBuffer = s.hasOwnBuffer || n >= max(maxBuffer/2, BatchSize)
		if s.hasOwnBuffer || n >= BatchSize {
			s.readSize = 0
			return offset + int64(len(s.data)) + int64(n)
		}
	case *os.File:
		info, err := r.Stat()
		if err == nil && info.Mode().IsRegular() {
			if at, err := r.Seek(0, io.SeekCurrent); err == nil {
				return offset + info.Size() - at
			}
		}
	}
	// The buffer is 4 to 8 times what has been read. The inner bound keeps it within a 32-bit int.
	if offset >= int64(BatchSize/4) {
		s.readSize = min(maxBuffer, 4<<bits.Len64(uint64(min(offset, 1<<27))))
	}
	return offset + int64(len(s.data))
}
