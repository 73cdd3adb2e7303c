package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/aifv"
)

// extract is decompress for --offset and --length.
func (c *command) extract(dst io.Writer, in *input, passPlain bool) (junk bool, err error) {
	if in.section != nil {
		r, err := aifv.NewReaderAt(in.section, in.section.Size())
		if end, ok := endOfFrames(err); ok {
			if junk, err = holdsJunk(io.NewSectionReader(in.section, end, in.section.Size()-end)); err == nil {
				r, err = aifv.NewReaderAt(in.section, end)
			}
		}
		switch {
		case err == nil && c.offset > r.Size():
			return false, c.pastTheEnd(r.Size())
		case err == nil:
			_, err = io.Copy(dst, io.NewSectionReader(r, c.offset, min(c.length, r.Size()-c.offset)))
			return junk, err
		}
		// Reading from the start meets the same fault, unless the range lies before it.
	}

	w := &window{w: dst, skip: c.offset, take: c.length}
	junk, err = c.decodeAll(w, in, passPlain)
	switch {
	case errors.Is(err, errWindowFull):
		return false, nil
	case err == nil && w.skip > 0:
		return junk, c.pastTheEnd(c.offset - w.skip)
	}
	return junk, err
}

func (c *command) pastTheEnd(size int64) error {
	return fmt.Errorf("--offset %d is past the end of its %d bytes", c.offset, size)
}

// A window passes on one stretch of what is written to it.
type window struct {
	w          io.Writer
	skip, take int64 // bytes yet to drop, and then to pass on
}

var errWindowFull = errors.New("the range is complete")

func (w *window) Write(p []byte) (int, error) {
	skipped := min(w.skip, int64(len(p)))
	taken := min(w.take, int64(len(p))-skipped)
	w.skip -= skipped
	w.take -= taken
	if taken > 0 {
		if n, err := w.w.Write(p[skipped:][:taken]); err != nil {
			return int(skipped) + n, err
		}
	}
	if w.skip == 0 && w.take == 0 {
		return int(skipped + taken), errWindowFull
	}
	return len(p), nil
}
