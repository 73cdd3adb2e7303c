package format

import (
	"errors"
	"io"
)

// maxEmptyReads is how often in a row a reader may return no byte and no error.
const maxEmptyReads = 100

var errNoReader = errors.New("aifv: Scanner has no reader")

// An input takes exact amounts from a reader and counts them.
type input struct {
	r      io.Reader
	offset int64
	err    error // from r, kept until the bytes that came with it are used
	noSeek bool  // r has failed to seek
}

// read fills p, or returns how far it came and why it stopped.
func (in *input) read(p []byte) (int, error) {
	n := 0
	for empty := 0; n < len(p); {
		if in.r == nil {
			return n, errNoReader
		}
		if in.err != nil {
			return n, in.err
		}
		var got int
		got, in.err = in.r.Read(p[n:])
		n += got
		in.offset += int64(got)
		if got > 0 {
			empty = 0
			if in.err == io.EOF {
				in.err = nil // a file may have grown by the time that more is needed
			}
			continue
		}
		empty++
		if empty == maxEmptyReads && in.err == nil {
			in.err = io.ErrNoProgress
		}
	}
	return n, nil
}

// need fills p with bytes that the format requires.
func (in *input) need(p []byte) error {
	_, err := in.read(p)
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// seek tries to move n bytes forward without reading them.
func (in *input) seek(n int) bool {
	seeker, ok := in.r.(io.Seeker)
	if !ok || in.noSeek || in.err != nil {
		return false
	}
	// Pipes refuse to seek, and some devices agree but stay at zero.
	at, err := seeker.Seek(int64(n), io.SeekCurrent)
	if err != nil || at == 0 {
		in.noSeek = true
		return false
	}
	in.offset += int64(n)
	return true
}
