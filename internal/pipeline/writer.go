package pipeline

import (
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/format"
)

// A Writer does the work of aifv.Writer, whose methods say what these do.
type Writer struct {
	c compressor
}

// Config returns the Writer's settings. They may be changed only just before Reset.
func (z *Writer) Config() *WriterConfig { return &z.c.config }

func (z *Writer) Reset(sink io.Writer) { z.c.reset(sink) }

func (z *Writer) Write(p []byte) error {
	return z.do(func(c *compressor) {
		// A Write with a group for each worker is worth waiting for, to spare copying it.
		if int64(len(p)) >= int64(c.config.Workers)*int64(c.config.GroupSize) {
			c.take(p, borrowFull)
			c.drain()
		} else {
			c.collect(p)
		}
	})
}

// WriteLast writes p without copying any of it, and closes z.
func (z *Writer) WriteLast(p []byte) error {
	z.do(func(c *compressor) { c.take(p, borrowAll) })
	return z.Close()
}

func (z *Writer) Flush() error {
	if z.c.out.err == errClosed {
		return nil
	}
	return z.do(func(c *compressor) {
		c.out.begin()
		c.flush()
	})
}

func (z *Writer) WriteSkippable(tag byte, data []byte) error {
	if z.c.out.err == nil && len(data) > format.MaxApplicationData {
		return fmt.Errorf("aifv: %d bytes do not fit in a skippable frame: the most is %d", len(data), format.MaxApplicationData)
	}
	return z.do(func(c *compressor) {
		c.closeFrame()
		c.usage.Add(len(data))
		c.out.writeSkippable(tag, data)
	})
}

func (z *Writer) Close() error {
	if z.c.out.err == errClosed {
		return nil
	}
	err := z.do(func(c *compressor) {
		c.out.begin()
		c.closeFrame()
	})
	if err == nil {
		z.c.out.err = errClosed
	}
	return err
}

// do calls f if z can take more, and returns z's error. If f fails or panics, output has
// been lost: then z stays broken, and no job is left reading the caller's slice.
func (z *Writer) do(f func(c *compressor)) error {
	c := &z.c
	if c.out.err == nil && c.out.sink == nil {
		c.out.err = errNoSink
	}
	if c.out.err != nil {
		return c.out.err
	}
	returned := false
	defer func() {
		if !returned {
			c.out.err = errPanicked
		}
		if c.out.err != nil {
			c.discard()
		}
	}()
	f(c)
	returned = true
	return c.out.err
}
