package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// appendDecimals appends src as integers, unless too many of its floats are exceptions.
func (e *Encoder) appendDecimals(dst, src []byte, h format.DecimalsHeader, in scope) (_ []byte, ok bool) {
	size := h.ElementSize
	floats := filter.WholeElements(src, h.Offset, size)
	parts := e.scratch.Push(len(floats) + h.MaxExceptions(len(src))*size)
	defer e.scratch.Pop(parts)
	integers := parts[:len(floats)]
	exceptions, ok := filter.SplitDecimals(integers, parts[len(floats):len(floats)], floats, h)
	if !ok {
		return dst, false
	}

	h.Exceptions = len(exceptions) / size
	dst = (&format.Content{Method: format.Decimals, Size: len(src), Decimals: h}).Append(dst)
	dst, _ = filter.AppendEdges(dst, src, h.Offset, size)
	dst = e.appendArray(dst, integers, integerShape(size), in.inner())
	if h.Exceptions > 0 {
		dst = e.appendArray(dst, exceptions, integerShape(size), in.inner())
	}
	return dst, true
}
