package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

// A frameSource feeds an input to a Reader or Scanner. Those consume up to a
// frame header's length of what is not a frame, so it keeps that many bytes to
// pass them on. A concurrent Reader may also hold the rest of its last Read.
type frameSource struct {
	in            *input
	ahead         *readAhead // stands between in and buffer, or is nil
	buffer        *bufio.Reader
	offset        int64
	head          []byte // the first bytes read, which tell a foreign format
	tail          []byte // the last bytes read
	keepsLastRead bool   // in tail, so that it can be passed through
	// nonzeroEnd is the offset after the last nonzero byte read. A Reader may
	// read far past the last frame, and this tells whether that was all padding.
	nonzeroEnd int64
}

func newFrameSource(in *input) *frameSource {
	return &frameSource{in: in, buffer: bufio.NewReader(in)}
}

func (s *frameSource) Read(p []byte) (int, error) {
	n, err := s.buffer.Read(p)
	if nonzero := len(bytes.TrimRight(p[:n], "\x00")); nonzero > 0 {
		s.nonzeroEnd = s.offset + int64(nonzero)
	}
	s.offset += int64(n)
	s.head = append(s.head, p[:min(n, longestMagic-len(s.head))]...)
	kept := min(n, format.FrameHeaderSize)
	if s.keepsLastRead {
		kept = n
	}
	s.tail = slices.Delete(s.tail, 0, max(len(s.tail)-format.FrameHeaderSize, 0))
	s.tail = append(s.tail, p[n-kept:n]...)
	return n, err
}

// Buffered returns how many bytes can be read without blocking, which for a
// regular file is all that are left. A concurrent Reader reads that far ahead.
func (s *frameSource) Buffered() int {
	switch {
	case s.ahead != nil:
		return s.buffer.Buffered() + s.ahead.Buffered()
	case s.in.section == nil:
		return s.buffer.Buffered()
	}
	return int(min(max(s.in.section.Size()-s.offset, 0), math.MaxInt32))
}

// Seek moves forward in a regular file, which lets a Scanner pass over a block.
func (s *frameSource) Seek(distance int64, whence int) (int64, error) {
	if s.in.section == nil || whence != io.SeekCurrent || distance < 0 {
		return 0, errors.ErrUnsupported
	}
	if beyond := distance - int64(s.buffer.Buffered()); beyond <= 0 {
		s.buffer.Discard(int(distance))
	} else if _, err := s.in.file.Seek(beyond, io.SeekCurrent); err != nil {
		return 0, err
	} else {
		s.buffer.Reset(s.in)
	}
	s.offset += distance
	return s.offset, nil
}

// startsWith reports whether the input, none of which has been read, has the prefix.
func (s *frameSource) startsWith(prefix string) bool {
	head, _ := s.buffer.Peek(len(prefix))
	return string(head) == prefix
}

// from returns the input from an offset at which it was found not to be a frame.
// Only with keepsLastRead is that sure to be all of it.
func (s *frameSource) from(offset int64) io.Reader {
	start := max(int64(len(s.tail))-(s.offset-offset), 0)
	return io.MultiReader(bytes.NewReader(s.tail[start:]), s.buffer)
}

// isPlain reports whether err, which ended the reading, means that the input
// does not even start with a frame.
func (s *frameSource) isPlain(err error) bool {
	return err == aifv.ErrHeader || err == io.EOF && s.offset == 0
}

var errTruncated = errors.New("unexpected end of file: the compressed data is truncated")

// classify turns the error that ended the reading into what the command reports.
// io.EOF stands for an input that ends with no data frame.
func (s *frameSource) classify(err error) (garbage bool, _ error) {
	if s.isPlain(err) {
		return false, notAIFV(readHead(io.MultiReader(bytes.NewReader(s.head), s.buffer)))
	}
	if end, ok := endOfFrames(err); ok {
		if s.nonzeroEnd > end {
			return true, nil
		}
		return hasGarbage(s.buffer)
	}
	if err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF) {
		return false, errTruncated
	}
	return false, err
}

// endOfFrames returns where the trailing data starts, if that is what err is about.
func endOfFrames(err error) (offset int64, ok bool) {
	var at *aifv.OffsetError
	if errors.Is(err, aifv.ErrTrailingData) && errors.As(err, &at) {
		return at.Offset, true
	}
	return 0, false
}

// hasGarbage reports whether r has a byte that is not zero. Zeros are accepted
// because tar and tape drives pad with them.
func hasGarbage(r io.Reader) (bool, error) {
	for chunk := make([]byte, 32<<10); ; {
		n, err := r.Read(chunk)
		switch {
		case bytes.Count(chunk[:n], []byte{0}) < n:
			return true, nil
		case err == io.EOF:
			return false, nil
		case err != nil:
			return false, err
		}
	}
}
