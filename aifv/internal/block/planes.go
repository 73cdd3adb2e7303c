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
	dst, elements := filter.AppendEdges(dst, src, l.Offset, l.ElementSize)
	planes := e.scratch.Push(len(elements))
	defer e.scratch.Pop(planes)
	filter.SplitPlanes(planes, elements, l)
	for plane := range slices.Chunk(planes, len(planes)/l.ElementSize) {
		dst = e.appendPart(dst, plane, in.inner())
	}
	return dst
}
