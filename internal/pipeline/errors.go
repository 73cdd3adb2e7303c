package pipeline

import (
	"errors"
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/format"
)

var (
	// ErrTooLarge means that the input decodes to more than its limit.
	ErrTooLarge = errors.New("aifv: decoded data is too large")
	// ErrNoSource means that a reader was given nil to read, or nothing at all.
	ErrNoSource = errors.New("aifv: Reader has no source")

	errClosed   = errors.New("aifv: Writer is closed")
	errNoSink   = errors.New("aifv: Writer has no destination")
	errPanicked = errors.New("aifv: an earlier call on this stream panicked")
)

// TooLarge is the error for an item that takes the decoded size past limit.
func TooLarge(item *format.Item, limit int64) error {
	return &format.OffsetError{Offset: item.Offset, Err: fmt.Errorf("%w: over %d bytes", ErrTooLarge, limit)}
}

// NoEOF turns io.EOF into io.ErrUnexpectedEOF, where the input must not end.
func NoEOF(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// wrapEOF wraps an io.EOF from a sink or a callback, so that it is not taken for
// the end of the data.
func wrapEOF(err error) error {
	if err == io.EOF {
		return fmt.Errorf("aifv: stopped early: %w", err)
	}
	return err
}
