package aifv

import (
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/format"
)

// A Writer compresses what is written to it. It holds data back, so the output is
// complete only after Close, and a failure of the destination may not show until
// Flush or Close.
//
// The destination is written to only during the Writer's methods, on the caller's
// goroutine. Its first error sticks. A Writer is not safe for concurrent use. Its
// zero value is ready for Reset.
type Writer struct {
	c compressor
}

// NewWriter returns a Writer that compresses to w with the default options.
func NewWriter(w io.Writer) *Writer {
	z := new(Writer)
	z.Reset(w)
	return z
}

// NewWriterLevel is like [NewWriter] with a level: DefaultCompression,
// NoCompression, HuffmanOnly, or from BestSpeed to BestCompression.
func NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	if level == NoCompression {
		return newWriter(w, storingConfig), nil
	}
	return NewWriterOptions(w, &WriterOptions{Level: level})
}

// NewWriterOptions is like [NewWriter] with options. Its error names the field
// that is invalid.
func NewWriterOptions(w io.Writer, o *WriterOptions) (*Writer, error) {
	config, err := o.config()
	if err != nil {
		return nil, err
	}
	return newWriter(w, config), nil
}

func newWriter(w io.Writer, config writerConfig) *Writer {
	z := &Writer{compressor{config: config}}
	z.Reset(w)
	return z
}

// Reset discards the Writer's state and makes it compress to w. It keeps the
// options, and the memory unless that has long been more than the streams need.
func (z *Writer) Reset(w io.Writer) {
	if z.c.config.workers == 0 {
		z.c.config = defaultConfig
	}
	z.c.reset(w)
}

// Write compresses p, which must not change during the call and may be reused as
// soon as it returns. With an error the count is 0, as with compress/gzip.
//
// Several workers go on with their groups after Write returns, and a later call writes
// what they have finished. A Write of no bytes does so too, and changes no output.
func (z *Writer) Write(p []byte) (int, error) {
	err := z.do(func(c *compressor) {
		// A Write with a group for each worker is worth waiting for, to spare copying it.
		if int64(len(p)) >= int64(c.config.workers)*int64(c.config.groupSize) {
			c.take(p, borrowFull)
			c.drain()
		} else {
			c.collect(p)
		}
	})
	if err != nil {
		return 0, err
	}
	return len(p), nil
}

// ReadFrom compresses all that r holds, reading straight into the Writer's
// buffers. An error from r does not stick. [io.Copy] calls it, and so bypasses the
// Write method of a type that embeds a Writer.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	var total int64
	for z.usable() {
		space := z.c.space()
		n, err := r.Read(space)
		total += int64(n)
		if n > 0 || err == nil {
			z.do(func(c *compressor) { c.collect(space[:n]) })
		}
		if err == io.EOF {
			break
		}
		if err != nil && z.usable() {
			return total, err
		}
	}
	return total, z.c.out.err
}

// Flush ends the current block and writes out all that is held back, so that a
// Reader can deliver everything written so far. Later blocks may still refer to
// the earlier ones: see [WriterOptions.WindowSize]. After Close it does nothing.
func (z *Writer) Flush() error {
	if z.c.out.err == errClosed {
		return nil
	}
	return z.do(func(c *compressor) {
		c.out.begin()
		c.flush()
	})
}

// WriteSkippable writes the application's own data, less than 4 MiB of it, in a
// frame that readers skip or hand to [ReaderOptions.OnSkippable]. The tag is the
// application's to choose. It ends any open data frame, and the next Write
// opens another.
func (z *Writer) WriteSkippable(tag byte, data []byte) error {
	if z.usable() && len(data) > format.MaxApplicationData {
		return fmt.Errorf("aifv: %d bytes do not fit in a skippable frame: the most is %d", len(data), format.MaxApplicationData)
	}
	return z.do(func(c *compressor) {
		c.closeFrame()
		c.usage.add(len(data))
		c.out.writeSkippable(tag, data)
	})
}

// Close writes out all that is held back and ends the frame. It leaves the
// destination open. A second Close writes nothing.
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

// do calls f if z is usable, and returns z's error. If f fails or panics, output has
// been lost: then z stays broken, and no job is left reading the caller's slice.
func (z *Writer) do(f func(c *compressor)) error {
	c := &z.c
	if !z.usable() {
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

// usable reports whether z can take more; if not, its error says why.
func (z *Writer) usable() bool {
	out := &z.c.out
	if out.err == nil && out.sink == nil {
		out.err = errNoSink
	}
	return out.err == nil
}
