package filter

// The filters of elements and records leave the bytes before and after the whole ones, the
// edges, as their payload.

// WholeElements returns the elements of size bytes that fit in data after the offset.
func WholeElements(data []byte, offset, size int) []byte {
	return data[offset : len(data)-(len(data)-offset)%size]
}

// AppendEdges appends the bytes of src before and after its whole elements, and returns
// those too.
func AppendEdges(dst, src []byte, offset, size int) (_, elements []byte) {
	elements = WholeElements(src, offset, size)
	return append(append(dst, src[:offset]...), src[offset+len(elements):]...), elements
}

// MergeEdges undoes AppendEdges, and returns the place in dst of the whole elements.
func MergeEdges(dst, edges []byte, offset, size int) (elements []byte) {
	elements = WholeElements(dst, offset, size)
	copy(dst, edges[:offset])
	copy(dst[offset+len(elements):], edges[offset:])
	return elements
}
