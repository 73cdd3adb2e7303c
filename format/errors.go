package format

import (
	"errors"
	"fmt"

	"github.com/aifvzip/aifvzip/internal/method"
)

// Every error that this package finds in its input wraps one of these, or
// io.ErrUnexpectedEOF.
var (
	// ErrHeader means that the input does not start with a frame.
	ErrHeader = errors.New("aifv: invalid header")
	// ErrUnsupported means a version, type or reserved bit that this release
	// does not know: the input is from a later release, or damaged.
	ErrUnsupported = method.ErrUnsupported
	// ErrCorrupt means that the input breaks a rule of the format.
	ErrCorrupt = method.ErrCorrupt
	// ErrChecksum means that a checksum does not match.
	ErrChecksum = errors.New("aifv: invalid checksum")
	// ErrTrailingData means that what follows the last frame is not a frame.
	ErrTrailingData = errors.New("aifv: trailing data")
)

// An OffsetError says where in the compressed input Err was found.
type OffsetError struct {
	Offset int64 // of the first byte of the faulty item, or of the trailing data
	Err    error
}

// Error returns the reason and the offset.
func (e *OffsetError) Error() string {
	return fmt.Sprintf("%v (at offset %d)", e.Err, e.Offset)
}

// Unwrap returns e.Err.
func (e *OffsetError) Unwrap() error { return e.Err }

func corrupt(reason string) error { return method.Corrupt(reason) }

func unsupported(field string, value int) error { return method.Unsupported(field, value) }
