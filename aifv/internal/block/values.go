package block

import "github.com/aifvzip/aifvzip/format"

func (d *Decoder) decodeValues(dst, payload, src []byte, h format.ValuesHeader, depth int) (rest []byte, err error) {
	return nil, format.ErrUnsupported
}
