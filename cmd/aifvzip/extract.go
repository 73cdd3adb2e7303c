package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/aifv"
)

// extract decompresses the range that --offset and --length give.
func (c *command) extract(dst io.Writer, in *input, passPlain bool) (garbage bool, err error) {
	if in.section != nil {
		r, err := aifv.NewReaderAtOptions(in.section, in.section.Size(), &c.reader)
		if end, ok := endOfFrames(err); ok && !passPlain {
			if garbage, err = hasGarbage(io.NewSectionReader(in.section, end, in.section.Size()-end)); err == nil {
				r, err = aifv.NewReaderAtOptions(in.section, end, &c.reader)
			}
		}
		switch {
		case err == nil && c.offset > r.Size():
			return false, c.offsetError(r.Size())
		case err == nil:
			_, err = io.Copy(dst, io.NewSectionReader(r, c.offset, min(c.length, r.Size()-c.offset)))
			return garbage, err
		}
		// The file is damaged, or partly plain. Reading from the start still yields a range that
		// lies before the damage, and reports the damage otherwise.
	}

	w := &rangeWriter{w: dst, skip: c.offset, take: c.length}
	garbage, err = c.decodeAll(w, in, passPlain)
	switch {
	case errors.Is(err, errRangeComplete):
		return false, nil
	case err == nil && w.skip > 0:
		return garbage, c.offsetError(c.offset - w.skip)
	}
	return garbage, err
}

func (c *command) offsetError(size int64) error {
	return fmt.Errorf("--offset %d is past the end of its %d bytes", c.offset, size)
}

// A rangeWriter passes on one range of the bytes written to it.
type rangeWriter struct {
	w          io.Writer
	skip, take int64 // bytes left to drop, and then to pass on
}

var errRangeComplete = errors.New("the range is complete")

func (w *rangeWriter) Write(p []byte) (int, error) {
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
		return int(skipped + taken), errRangeComplete
	}
	return len(p), nil
}
