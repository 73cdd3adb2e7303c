package decode

import (
	"fmt"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/filter"
)

var errMask = fmt.Errorf("%w: sparse mask does not match its count", format.ErrCorrupt)

// decodeSparse decodes the bytes other than value into the end of dst, and spreads them from there,
// so that only the mask needs scratch memory.
func (d *Decoder) decodeSparse(dst, src []byte, others int, value byte, depth int) (rest []byte, err error) {
	if src, err = d.decode(dst[len(dst)-others:], src, depth); err != nil {
		return nil, err
	}
	mask := d.scratch.Push(filter.MaskSize(len(dst)))
	defer d.scratch.Pop(mask)
	if src, err = d.decode(mask, src, depth); err != nil {
		return nil, err
	}
	if !filter.MergeSparse(dst, mask, others, value) {
		return nil, errMask
	}
	return src, nil
}
