package aifv

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/pipeline"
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
	// [ReaderOptions.MaxSize] bytes, or than [Decode] allows by default.
	ErrTooLarge = pipeline.ErrTooLarge
)

// An OffsetError wraps one of the errors above with the offset in the
// compressed input at which it was found. For [ErrTrailingData] that is where
// the frames end. Match it with [errors.As]. It has two fields:
//
//	Offset int64 // of the first byte of the faulty item, or of the trailing data
//	Err    error // the reason, which Unwrap returns
type OffsetError = format.OffsetError
