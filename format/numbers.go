package format

// Numbers says where the 4- or 8-byte elements of a Values or Decimals content lie.
// It is written as one byte: Offset in bits 0-2, ElementSize-1 in bits 3-5, and
// BigEndian in bit 6.
type Numbers struct {
	// ElementSize is 4 or 8.
	ElementSize int
	// Offset is where the first whole element starts. It is below ElementSize.
	Offset int
	// BigEndian elements start with their most significant byte.
	BigEndian bool
}

// Elements returns the number of whole elements in size bytes.
func (n Numbers) Elements(size int) int { return wholeElements(size, n.Offset, n.ElementSize) }

func (n Numbers) pack() byte {
	b := byte(n.Offset | (n.ElementSize-1)<<3)
	if n.BigEndian {
		b |= 1 << 6
	}
	return b
}

func (n *Numbers) unpack(b byte, size int) error {
	*n = Numbers{Offset: int(b % 8), ElementSize: int(b>>3%8) + 1, BigEndian: b>>6%2 != 0}
	switch {
	case b>>7 != 0 || n.ElementSize%4 != 0 || n.Offset >= n.ElementSize:
		return unsupported("layout of numbers", int(b))
	case n.Elements(size) < 1:
		return corrupt("content holds no whole number")
	}
	return nil
}

func (n Numbers) parameters(more ...Parameter) []Parameter {
	return append(appendByteOrder([]Parameter{{Name: "element_size", Number: n.ElementSize}}, n.BigEndian), more...)
}
