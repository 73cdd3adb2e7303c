package aifv

import (
	"io"

	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A Reader decompresses a series of frames. It delivers no byte of a block
// before it has verified the whole block. Errors stick, and so does io.EOF.
//
// The source is read only during the Reader's methods, on the caller's
// goroutine. By default the Reader asks for no byte past the block or frame in
// hand. That takes three reads for each block, so buffer a source of many tiny
// blocks.
//
// A Reader is not safe for concurrent use. Its zero value is ready for Reset.
type Reader struct {
	r      pipeline.Reader
	config pipeline.ReaderConfig
}

// NewReader returns a Reader that decompresses r with the default options. It
// reads up to the header of the first data frame, and returns io.EOF if r ends
// without one.
func NewReader(r io.Reader) (*Reader, error) {
	return NewReaderOptions(r, nil)
}

// NewReaderOptions is like [NewReader] with options. If one is invalid, the
// error names it.
func NewReaderOptions(r io.Reader, o *ReaderOptions) (*Reader, error) {
	config, err := o.keptConfig()
	if err != nil {
		return nil, err
	}
	z := &Reader{config: config}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset discards the Reader's state and starts on r as [NewReader] does. It turns
// Multistream back on. It keeps the options, and the memory unless that has long
// been more than the streams need.
func (z *Reader) Reset(r io.Reader) error {
	if z.config.Workers == 0 {
		z.config = defaultReaderConfig
	}
	return z.r.Reset(r, z.config, nil)
}

// Multistream says whether to read on after the end of a data frame, as the
// Reader does by default. If not, it returns io.EOF there and leaves the rest of
// the source unread, from any index on. Reset then moves to the next data frame.
// Call it before the first Read.
func (z *Reader) Multistream(ok bool) {
	z.r.Multistream(ok)
}

// Read decompresses into p, from one block. It never waits for the source while
// it has bytes to give.
func (z *Reader) Read(p []byte) (n int, err error) {
	return z.r.Read(p)
}

// Close waits for any blocks that are being decoded, and returns the error that
// ended the reading, if that was not io.EOF or [ErrTrailingData]. It leaves the
// source open. Only reading to io.EOF shows that the input is whole.
func (z *Reader) Close() error {
	return z.r.Close()
}
