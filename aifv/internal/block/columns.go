package block

import "github.com/aifvzip/aifvzip/format"

func (d *Decoder) decodeColumns(dst, payload, src []byte, h format.ColumnsHeader, depth int) (rest []byte, err error) {
	return nil, format.ErrUnsupported
}
