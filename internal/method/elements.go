package method

// The filters of elements and records leave the bytes before and after the whole ones, the
// edges, as their payload.

// ElementSizes are the sizes that an element may have.
var ElementSizes = [...]int{1, 2, 3, 4, MaxElement}

// MaxElement is the size of the longest element.
const MaxElement = 8

// BothOrders has the values of a field that says whether elements are big-endian.
var BothOrders = [...]bool{false, true}

// CountElements returns how many elements fit in size bytes after the offset.
func CountElements(size, offset, elementSize int) int { return max(size-offset, 0) / elementSize }

// TakeEdges returns the edges, at the start of src, of a content that stands for size bytes.
func TakeEdges(src []byte, size, offset, elementSize int) (edges, rest []byte, err error) {
	return Take(src, size-CountElements(size, offset, elementSize)*elementSize)
}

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
