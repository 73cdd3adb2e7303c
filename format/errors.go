package format

import (
	"errors"
	"fmt"
)

// Every error that this package finds in its input wraps one of these, or
// io.ErrUnexpectedEOF.
var (
	// ErrHeader means that the input does not start with a frame.
	ErrHeader = errors.New("aifv: invalid header")
	// ErrUnsupported means a version, type or reserved bit that this release
	// does not know: the input is from a later release, or damaged.
	ErrUnsupported = errors.New("aifv: unsupported format")
	// ErrCorrupt means that the input breaks a rule of the format.
	ErrCorrupt = errors.New("aifv: corrupt input")
	// ErrChecksum means that a checksum does not match.
	ErrChecksum = errors.New("aifv: invalid checksum")
)

func corrupt(reason string) error {
	return fmt.Errorf("%w: %s", ErrCorrupt, reason)
}

func unsupported(field string, value int) error {
	return fmt.Errorf("%w: unknown %s %d, from a newer release or damage", ErrUnsupported, field, value)
}
