package reference

// Sections 4.8 to 4.10: columns, values and decimals.

import (
	"math"
	"slices"
)

// An array is a result of c elements or records of e bytes, between other bytes.
type array struct {
	before, after []byte
	c, e          int
}

// takeArray takes the bytes before and after the elements or records.
func takeArray(in *byteFields, n, offset, e int) (a array, err error) {
	if n < offset+e {
		return a, corrupt("no whole element or record")
	}
	a.c, a.e = (n-offset)/e, e
	if a.before, err = in.bytes(offset); err != nil {
		return a, err
	}
	a.after, err = in.bytes((n - offset) % e)
	return a, err
}

// of returns the result that has the low e bytes of the given elements.
func (a array) of(elements []uint64, bigEndian bool) []byte {
	out := slices.Clone(a.before)
	for _, element := range elements {
		for j := range a.e {
			out = append(out, byte(element>>(8*j)))
		}
		if bigEndian {
			slices.Reverse(out[len(out)-a.e:])
		}
	}
	return append(out, a.after...)
}

// numbers decodes a part that has count numbers of e bytes.
func (at place) numbers(in *byteFields, count, e int) ([]uint64, error) {
	part, err := at.part(in, count*e)
	return numbersOf(part, e), err
}

// numbersOf divides a part into numbers of e bytes.
func numbersOf(part []byte, e int) []uint64 {
	var numbers []uint64
	for number := range slices.Chunk(part, e) {
		numbers = append(numbers, littleEndian(number))
	}
	return numbers
}

func columns(in *byteFields, n int, at place) ([]byte, error) {
	header, err := in.bytes(2)
	if err != nil {
		return nil, err
	}
	w, offset := int(header[0])+1, int(header[1])
	if offset >= w {
		return nil, corrupt("offset of the records")
	}
	widths, err := columnWidths(in, w)
	if err != nil {
		return nil, err
	}
	a, err := takeArray(in, n, offset, w)
	if err != nil {
		return nil, err
	}
	parts := make([][]byte, len(widths))
	for j, width := range widths {
		if parts[j], err = at.part(in, a.c*width); err != nil {
			return nil, err
		}
	}
	out := slices.Clone(a.before)
	for i := range a.c {
		for j, width := range widths {
			out = append(out, parts[j][i*width:(i+1)*width]...)
		}
	}
	return append(out, a.after...), nil
}

// columnWidths takes the ends of the columns of a record of w bytes.
func columnWidths(in *byteFields, w int) ([]int, error) {
	ends, err := in.bytes((w + 7) / 8)
	if err != nil {
		return nil, err
	}
	var widths []int
	start := 0
	for j := range 8 * len(ends) {
		if bit(ends, j) == 1 {
			widths, start = append(widths, j+1-start), j+1
		}
	}
	if start != w {
		return nil, corrupt("the last column does not end with the record")
	}
	if slices.Max(widths) > w/2 {
		return nil, corrupt("a column wider than half the record")
	}
	return widths, nil
}

func numberLayout(in *byteFields) (offset, e int, bigEndian bool, err error) {
	layout, err := in.small(1)
	if err != nil {
		return 0, 0, false, err
	}
	offset, e = layout%8, layout/8%8+1
	if e != 4 && e != 8 || offset >= e || layout/128 == 1 {
		return 0, 0, false, reserved("number layout")
	}
	return offset, e, layout/64 == 1, nil
}

func values(in *byteFields, n int, at place) ([]byte, error) {
	offset, e, bigEndian, err := numberLayout(in)
	if err != nil {
		return nil, err
	}
	k, err := in.small(2)
	if err != nil {
		return nil, err
	}
	k++
	a, err := takeArray(in, n, offset, e)
	if err != nil {
		return nil, err
	}
	if 2*k > a.c {
		return nil, corrupt("a table of more than half the elements")
	}
	table, err := at.numbers(in, k, e)
	if err != nil {
		return nil, err
	}
	rankSize := 1
	if k > 256 {
		rankSize = 2
	}
	ranks, err := at.numbers(in, a.c, rankSize)
	if err != nil {
		return nil, err
	}
	var elements []uint64
	for _, rank := range ranks {
		if rank >= uint64(k) {
			return nil, corrupt("a rank past the table")
		}
		elements = append(elements, table[rank])
	}
	return a.of(elements, bigEndian), nil
}

func decimals(in *byteFields, n int, at place) ([]byte, error) {
	offset, e, bigEndian, err := numberLayout(in)
	if err != nil {
		return nil, err
	}
	p, err := in.small(1)
	if err != nil {
		return nil, err
	}
	if p > 22 {
		return nil, corrupt("more than 22 decimal places")
	}
	k, err := in.small(Width(uint64(n)))
	if err != nil {
		return nil, err
	}
	a, err := takeArray(in, n, offset, e)
	if err != nil {
		return nil, err
	}
	if k > a.c/8 {
		return nil, corrupt("more exceptions than an eighth of the elements")
	}
	integers, err := at.numbers(in, a.c, e)
	if err != nil {
		return nil, err
	}
	var exceptions, elements []uint64
	if k != 0 {
		if exceptions, err = at.numbers(in, k, e); err != nil {
			return nil, err
		}
	}
	for _, integer := range integers {
		switch lowest := integer == 1<<(8*e-1); {
		case lowest && len(exceptions) == 0:
			return nil, corrupt("more lowest integers than exceptions")
		case lowest:
			elements, exceptions = append(elements, exceptions[0]), exceptions[1:]
		case e == 4:
			elements = append(elements, uint64(math.Float32bits(float32(float64(int32(integer))/math.Pow10(p)))))
		default:
			elements = append(elements, math.Float64bits(float64(int64(integer))/math.Pow10(p)))
		}
	}
	if len(exceptions) > 0 {
		return nil, corrupt("fewer lowest integers than exceptions")
	}
	return a.of(elements, bigEndian), nil
}
