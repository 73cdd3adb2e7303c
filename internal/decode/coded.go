package decode

import (
	"fmt"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// Neither package imports the other, so this fails to compile if their limits differ.
var (
	_ [format.MaxCodewordLength]byte = [stream.MaxLength]byte{}
	_ [format.MaxStreams]byte        = [stream.MaxStreams]byte{}
	_ [format.MaxWideStreams]byte    = [stream.MaxWideStreams]byte{}
)

// A codedDecoder holds the code and the tables of the latest coded content.
type codedDecoder struct {
	code    model.Code
	streams stream.Decoder
}

var errStream = fmt.Errorf("%w: bit stream does not match its code", format.ErrCorrupt)

// decode fills dst from the streams in payload, whose spare capacity it may read.
func (d *codedDecoder) decode(dst, payload []byte, c *format.Content) error {
	if d.streams.Reset(c.Code) != nil {
		// The header's lengths are within the limit, so the trees must be at fault.
		return fmt.Errorf("%w: %w", format.ErrCorrupt, c.Code.Validate())
	}
	if d.streams.DecodeWide(dst, payload[:cap(payload)], c.Sizes()) != nil {
		return errStream
	}
	return nil
}
