package method

import (
	"errors"
	"fmt"

	"github.com/aifvzip/aifvzip/internal/codeheader"
)

// Every fault in a content wraps one of these. Packages format and aifv export them.
var (
	ErrUnsupported = errors.New("aifv: unsupported format")
	ErrCorrupt     = errors.New("aifv: corrupt input")
)

// ErrCut is the fault of a content that runs past the end of its block.
var ErrCut = Corrupt(codeheader.ErrCut.Error())

// Corrupt returns the error for a broken rule.
func Corrupt(reason string) error { return fmt.Errorf("%w: %s", ErrCorrupt, reason) }

// Unsupported returns the error for a reserved value of a field.
func Unsupported(field string, value int) error {
	return fmt.Errorf("%w: unknown %s %d, from a newer release or damage", ErrUnsupported, field, value)
}
