package block

import (
	"fmt"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// appendDecimals appends src as integers, unless too many of its floats are exceptions.
func (e *Encoder) appendDecimals(dst, src []byte, h format.DecimalsHeader, in scope) (_ []byte, ok bool) {
	size := h.ElementSize
	floats := wholeElements(src, h.Offset, size)
	parts := e.scratch.push(len(floats) + h.MaxExceptions(len(src))*size)
	defer e.scratch.pop(parts)
	integers := parts[:len(floats)]
	exceptions, ok := filter.SplitDecimals(integers, parts[len(floats):len(floats)], floats, h)
	if !ok {
		return dst, false
	}

	h.Exceptions = len(exceptions) / size
	dst = (&format.Content{Method: format.Decimals, Size: len(src), Decimals: h}).Append(dst)
	dst, _ = appendEdges(dst, src, h.Offset, size)
	dst = e.appendArray(dst, integers, integerShape(size), in.inner())
	if h.Exceptions > 0 {
		dst = e.appendArray(dst, exceptions, integerShape(size), in.inner())
	}
	return dst, true
}

var errExceptions = fmt.Errorf("%w: decimals do not match their count of exceptions", format.ErrCorrupt)

func (d *Decoder) decodeDecimals(dst, edges, src []byte, h format.DecimalsHeader, depth int) (rest []byte, err error) {
	elements := decodeEdges(dst, edges, h.Offset, h.ElementSize)
	if src, err = d.decode(elements, src, depth); err != nil {
		return nil, err
	}
	exceptions := d.scratch.push(h.Exceptions * h.ElementSize)
	defer d.scratch.pop(exceptions)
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
