package decode

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/stream"
)

// fixedCodes is the number of codes that SPEC.md lists.
const fixedCodes = 16

// fixedDecoders keeps the tables of each fixed code that a Decoder has met.
type fixedDecoders [fixedCodes]*stream.Decoder

// decode fills dst from the streams in payload, whose spare capacity it may read.
func (f *fixedDecoders) decode(dst, payload []byte, c *format.Content) error {
	if f[c.Fixed] == nil {
		f[c.Fixed], _ = stream.NewDecoder(c.Fixed.Code())
	}
	if f[c.Fixed].DecodeStreams(dst, payload[:cap(payload)], c.Sizes()) != nil {
		return errStream
	}
	return nil
}
