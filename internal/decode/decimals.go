package decode

import (
	"fmt"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/filter"
)

var errExceptions = fmt.Errorf("%w: decimals do not match their count of exceptions", format.ErrCorrupt)

// decodeDecimals decodes the integers into dst and turns them into floats in place, so that only
// the exceptions need scratch memory.
func (d *Decoder) decodeDecimals(dst, edges, src []byte, h format.DecimalsHeader, depth int) (rest []byte, err error) {
	elements := filter.MergeEdges(dst, edges, h.Offset, h.ElementSize)
	if src, err = d.decode(elements, src, depth); err != nil {
		return nil, err
	}
	exceptions := d.scratch.Push(h.Exceptions * h.ElementSize)
	defer d.scratch.Pop(exceptions)
	if h.Exceptions > 0 {
		if src, err = d.decode(exceptions, src, depth); err != nil {
			return nil, err
		}
	}
	if !filter.MergeDecimals(elements, exceptions, h) {
		return nil, errExceptions
	}
	return src, nil
}
