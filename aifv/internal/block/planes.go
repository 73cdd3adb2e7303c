package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

func (e *Encoder) appendPlanes(dst, src []byte, l format.Layout) []byte {
	count := l.Elements(len(src))
	end := l.Offset + count*l.ElementSize
	dst = (&format.Content{Method: format.Planes, Layout: l}).Append(dst)
	dst = append(append(dst, src[:l.Offset]...), src[end:]...)

	planes := e.scratch.push(end - l.Offset)
	filter.SplitPlanes(planes, src[l.Offset:end], l)
	for plane := range slices.Chunk(planes, count) {
		dst = e.appendPart(dst, plane, 1)
	}
	e.scratch.pop(planes)
	return dst
}

// decodePlanes takes the bytes before and after the whole elements in edges.
func (d *Decoder) decodePlanes(dst, edges, src []byte, l format.Layout, depth int) (rest []byte, err error) {
	count := l.Elements(len(dst))
	elements := dst[l.Offset:][:count*l.ElementSize]
	copy(dst, edges[:l.Offset])
	copy(dst[l.Offset+len(elements):], edges[l.Offset:])

	// A single plane is merged in place. Others at least halve the size, so
	// however filters nest, the scratch memory stays under twice the block.
	planes := elements
	if l.ElementSize > 1 {
		planes = d.scratch.push(len(elements))
		defer d.scratch.pop(planes)
	}
	for j := range l.ElementSize {
		if src, err = d.decode(planes[j*count:][:count], src, depth); err != nil {
			return nil, err
		}
	}
	filter.MergePlanes(elements, planes, l)
	return src, nil
}
