package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// elementSizes are the sizes of the elements that the planes filter takes.
var elementSizes = [...]int{1, 2, 3, 4, 8}

// IsElementSize reports whether the planes filter takes elements of size bytes.
func IsElementSize(size int) bool { return slices.Contains(elementSizes[:], size) }

func (e *Encoder) appendPlanes(dst, src []byte, l format.Layout, in scope) []byte {
	dst = (&format.Content{Method: format.Planes, Size: len(src), Layout: l}).Append(dst)
	dst, elements := appendEdges(dst, src, l.Offset, l.ElementSize)
	planes := e.scratch.push(len(elements))
	defer e.scratch.pop(planes)
	filter.SplitPlanes(planes, elements, l)
	for plane := range slices.Chunk(planes, len(planes)/l.ElementSize) {
		dst = e.appendPart(dst, plane, in.inner())
	}
	return dst
}

func (d *Decoder) decodePlanes(dst, edges, src []byte, l format.Layout, depth int) (rest []byte, err error) {
	count := l.Elements(len(dst))
	elements := decodeEdges(dst, edges, l.Offset, l.ElementSize)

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
