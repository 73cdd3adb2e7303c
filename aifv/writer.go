package aifv

import (
	"io"

	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A Writer compresses what is written to it. It holds data back, so the output is
// complete only after Close, and a failure of the destination may not show until
// Flush or Close. The first Write of a frame writes its header, so output that lacks
// its Close reads as io.ErrUnexpectedEOF.
//
// The destination is written to only during the Writer's methods, on the caller's
// goroutine. Its first error sticks. A Writer is not safe for concurrent use. Its
// zero value is ready for Reset.
type Writer struct {
	w pipeline.Writer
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

func newWriter(w io.Writer, config pipeline.WriterConfig) *Writer {
	z := new(Writer)
	*z.w.Config() = config
	z.Reset(w)
	return z
}

// Reset discards the Writer's state and makes it compress to w. It keeps the
// options, and the memory unless that has long been more than the streams need.
func (z *Writer) Reset(w io.Writer) {
	if config := z.w.Config(); config.Workers == 0 {
		*config = defaultConfig
	}
	z.w.Reset(w)
}

// Write compresses p, which must not change during the call and may be reused as
// soon as it returns. With an error the count is 0, as with compress/gzip.
//
// Several workers go on with their groups after Write returns, and a later call writes
// what they have finished. A Write of no bytes does so too, and changes no output.
func (z *Writer) Write(p []byte) (int, error) {
	err := z.w.Write(p)
	if err != nil {
		return 0, err
	}
	return len(p), nil
}

// Flush ends the current block and writes out all that is held back, so that a
// Reader can deliver everything written so far. Later blocks may still refer to
// the earlier ones: see [WriterOptions.WindowSize]. After Close it does nothing.
func (z *Writer) Flush() error {
	return z.w.Flush()
}

// WriteSkippable writes the application's own data, less than 4 MiB of it, in a
// frame that readers skip or hand to [ReaderOptions.OnSkippable]. The tag is the
// application's to choose. It ends any open data frame, and the next Write
// opens another.
func (z *Writer) WriteSkippable(tag byte, data []byte) error {
	return z.w.WriteSkippable(tag, data)
}

// Close writes out all that is held back and ends the frame. It leaves the
// destination open. A second Close writes nothing.
func (z *Writer) Close() error {
	return z.w.Close()
}
