package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// minSparse is the smallest part on which the filter can repay its headers.
const minSparse = 192

// appendSparse appends part split around value, unless that does not pay.
func (e *Encoder) appendSparse(dst, part []byte, value byte, in scope) (_ []byte, ok bool) {
	others := part
	if in.depth == 0 {
		others = e.scratch.Push(len(part))
		defer e.scratch.Pop(others)
	}
	mask := e.scratch.Push(filter.MaskSize(len(part)))
	defer e.scratch.Pop(mask)

	count := filter.SplitSparse(others, mask, part, value)
	if count == 0 {
		return entropy.AppendRun(dst, value), true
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
