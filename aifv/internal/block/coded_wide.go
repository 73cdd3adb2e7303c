package block

import "github.com/aifvzip/aifvzip/format"

func (d *codedDecoder) decodeWide(dst, payload []byte, c *format.Content) error {
	return format.ErrUnsupported
}
