package method

// NumberSizes are the sizes that Numbers may have.
var NumberSizes = [...]int{8, 4}

// Numbers says where the 4- or 8-byte elements of a content lie. It is written as one byte: Offset in
// bits 0-2, ElementSize-1 in bits 3-5, and BigEndian in bit 6.
type Numbers struct {
	// ElementSize is 4 or 8.
	ElementSize int
	// Offset is where the first whole element starts. It is below ElementSize.
	Offset int
	// BigEndian elements start with their most significant byte.
	BigEndian bool
}

// Elements returns the number of whole elements in size bytes.
func (n Numbers) Elements(size int) int { return CountElements(size, n.Offset, n.ElementSize) }

// Byte returns n as it is written.
func (n Numbers) Byte() byte {
	b := byte(n.Offset | (n.ElementSize-1)<<3)
	if n.BigEndian {
		b |= 1 << 6
	}
	return b
}

// ParseNumbers undoes Byte, for a content that stands for size bytes.
func ParseNumbers(b byte, size int) (Numbers, error) {
	n := Numbers{Offset: int(b % 8), ElementSize: int(b>>3%8) + 1, BigEndian: b>>6%2 != 0}
	switch {
	case b>>7 != 0 || n.ElementSize%4 != 0 || n.Offset >= n.ElementSize:
		return n, Unsupported("layout of numbers", int(b))
	case n.Elements(size) < 1:
		return n, Corrupt("content holds no whole number")
	}
	return n, nil
}

// Describe adds n to the parameters of d.
func (n Numbers) Describe(d *Description) {
	d.AddNumber("element_size", n.ElementSize)
	d.AddByteOrder(n.BigEndian)
}
