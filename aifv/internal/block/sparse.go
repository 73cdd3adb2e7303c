package block

import (
	"fmt"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// minSparse is the smallest part on which the filter can repay its headers.
const minSparse = 192

// appendSparse appends part split around value, unless that does not pay.
func (e *Encoder) appendSparse(dst, part []byte, value byte, in scope) (_ []byte, ok bool) {
	others := part
	if in.depth == 0 {
		others = e.scratch.push(len(part))
		defer e.scratch.pop(others)
	}
	mask := e.scratch.push(filter.MaskSize(len(part)))
	defer e.scratch.pop(mask)

	count := filter.SplitSparse(others, mask, part, value)
	if count == 0 {
		return appendRun(dst, value), true
	}
	if !sparsePays(mask, len(part), count, in.effort) {
		if in.depth > 0 {
			copy(part[len(part)-count:], others[:count])
			filter.MergeSparse(part, mask, count, value)
		}
		return dst, false
	}
	dst = (&format.Content{Method: format.Sparse, Size: len(part), Value: value, Others: count}).Append(dst)
	dst = e.appendPart(dst, others[:count], in.inner())
	return e.appendPart(dst, mask, in.inner()), true
}

var errMask = fmt.Errorf("%w: sparse mask does not match its count", format.ErrCorrupt)

func (d *Decoder) decodeSparse(dst, src []byte, others int, value byte, depth int) (rest []byte, err error) {
	if src, err = d.decode(dst[len(dst)-others:], src, depth); err != nil {
		return nil, err
	}
	mask := d.scratch.push(filter.MaskSize(len(dst)))
	defer d.scratch.pop(mask)
	if src, err = d.decode(mask, src, depth); err != nil {
		return nil, err
	}
	if !filter.MergeSparse(dst, mask, others, value) {
		return nil, errMask
	}
	return src, nil
}
