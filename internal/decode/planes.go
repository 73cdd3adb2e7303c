package decode

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/filter"
)

func (d *Decoder) decodePlanes(dst, edges, src []byte, l format.Layout, depth int) (rest []byte, err error) {
	count := l.Elements(len(dst))
	elements := filter.MergeEdges(dst, edges, l.Offset, l.ElementSize)

	// A single plane is merged in place. Others at least halve the size, so
	// however filters nest, the scratch memory stays under twice the block.
	planes := elements
	if l.ElementSize > 1 {
		planes = d.scratch.Push(len(elements))
		defer d.scratch.Pop(planes)
	}
	for j := range l.ElementSize {
		if src, err = d.decode(planes[j*count:][:count], src, depth); err != nil {
			return nil, err
		}
	}
	filter.MergePlanes(elements, planes, l)
	return src, nil
}
