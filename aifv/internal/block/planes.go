package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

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

// wholeElements returns the elements of size bytes that fit in data after the offset.
func wholeElements(data []byte, offset, size int) []byte {
	return data[offset : len(data)-(len(data)-offset)%size]
}

// appendEdges appends the bytes of src before and after its whole elements, and returns
// those too.
func appendEdges(dst, src []byte, offset, size int) (_, elements []byte) {
	elements = wholeElements(src, offset, size)
	return append(append(dst, src[:offset]...), src[offset+len(elements):]...), elements
}

// decodeEdges undoes appendEdges, and returns the place in dst of the whole elements.
func decodeEdges(dst, edges []byte, offset, size int) (elements []byte) {
	elements = wholeElements(dst, offset, size)
	copy(dst, edges[:offset])
	copy(dst[offset+len(elements):], edges[offset:])
	return elements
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
