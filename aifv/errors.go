package aifv

import (
	"errors"
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/format"
)

// Match these errors with [errors.Is]. Input that is cut short gives
// io.ErrUnexpectedEOF. The errors of a source or sink come back as they are, except
// that an io.EOF from a sink is wrapped.
var (
	// ErrHeader means that the input is not in this format.
	ErrHeader = format.ErrHeader
	// ErrUnsupported means a version or type that this release does not know:
	// the input is from a later release, or damaged.
	ErrUnsupported = format.ErrUnsupported
	// ErrCorrupt means that the input breaks a rule of the format.
	ErrCorrupt = format.ErrCorrupt
	// ErrChecksum means that a checksum does not match.
	ErrChecksum = format.ErrChecksum
	// ErrTrailingData means that the last frame is followed by something else,
	// be it only zeros. All the data before it has been delivered.
	ErrTrailingData = format.ErrTrailingData
	// ErrTooLarge means that the input decodes to more than
	// [ReaderOptions.MaxSize] bytes, or to more than can be addressed.
	ErrTooLarge = errors.New("aifv: decoded data is too large")
)

// An OffsetError wraps one of the errors above with the offset in the
// compressed input at which it was found. For [ErrTrailingData] that is where
// the frames end.
type OffsetError = format.OffsetError

var (
	errClosed   = errors.New("aifv: Writer is closed")
	errNoSink   = errors.New("aifv: Writer has no destination")
	errNoSource = errors.New("aifv: Reader has no source")
	errPanicked = errors.New("aifv: an earlier call on this stream panicked")
)

// tooLarge is the error for an item that takes the decoded size past limit.
func tooLarge(item *format.Item, limit int64) error {
	return &OffsetError{Offset: item.Offset, Err: fmt.Errorf("%w: over %d bytes", ErrTooLarge, limit)}
}

// noEOF turns io.EOF into io.ErrUnexpectedEOF, where the input must not end.
func noEOF(err error) error {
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
