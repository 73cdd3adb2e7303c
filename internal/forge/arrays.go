package forge

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// SparseHeader returns all that precedes the parts of a sparse content of n bytes.
func SparseHeader(dominant byte, others, n int) []byte {
	return Join([]byte{reference.MethodSparse, dominant}, widthField(others, n))
}

// ColumnsHeader returns the header for columns of the given widths.
func ColumnsHeader(offset int, widths ...int) []byte {
	ends := ""
	for _, width := range widths {
		ends += UnaryField(width - 1)
	}
	return Join([]byte{reference.MethodColumns, byte(len(ends) - 1), byte(offset)}, Packed(ends))
}

// Numbers says where the elements of a values or decimals content lie.
type Numbers struct {
	E, Offset int
	BigEndian bool
}

func (l Numbers) layout() byte {
	if l.BigEndian {
		return byte(l.Offset + 8*(l.E-1) + 64)
	}
	return byte(l.Offset + 8*(l.E-1))
}

// ValuesHeader returns the header for a table of k values.
func ValuesHeader(l Numbers, k int) []byte {
	return Join([]byte{reference.MethodValues, l.layout()}, LE(uint64(k-1), 2))
}

func ValuesContent(l Numbers, edges []byte, table, ranks Piece) []byte {
	return Join(ValuesHeader(l, len(table.Data)/l.E), edges, table.Content, ranks.Content)
}

// RanksOf returns the bytes of the ranks for a table of k values.
func RanksOf(k int, ranks ...int) []byte { return NumbersOf(1+min((k-1)/256, 1), ranks...) }

// DecimalsHeader returns the header for n bytes.
func DecimalsHeader(l Numbers, places, exceptions, n int) []byte {
	return Join([]byte{reference.MethodDecimals, l.layout(), byte(places)}, widthField(exceptions, n))
}

// DecimalsContent takes the zero piece for no exceptions.
func DecimalsContent(l Numbers, places int, edges []byte, integers, exceptions Piece) []byte {
	header := DecimalsHeader(l, places, len(exceptions.Data)/l.E, len(edges)+len(integers.Data))
	return Join(header, edges, integers.Content, exceptions.Content)
}

// Lowest returns the integer of e bytes that marks an exception.
func Lowest(e int) int64 { return -1 << (8*e - 1) }

// SplitEdges returns the bytes of data before and after its elements or records, and those.
func SplitEdges(data []byte, offset, size int) (_, whole []byte) {
	end := len(data) - (len(data)-offset)%size
	return Join(data[:offset], data[end:]), data[offset:end]
}

// Elements returns the elements of data as they are in a part, and the bytes around them.
func (l Numbers) Elements(data []byte) (around []byte, elements [][]byte) {
	around, whole := SplitEdges(data, l.Offset, l.E)
	for element := range slices.Chunk(slices.Clone(whole), l.E) {
		elements = append(elements, element)
		if l.BigEndian {
			slices.Reverse(element)
		}
	}
	return around, elements
}
