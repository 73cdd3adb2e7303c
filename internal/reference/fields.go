package reference

// Section 4.13: fields.

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// A fieldsContent is what has been read of one.
type fieldsContent struct {
	in      *byteFields
	at      place
	hole    byte
	k       int
	room    int       // the bytes that further parts may stand for
	columns []*column // column number i is at i − 1
}

// A column gives the values for its holes, one at a time.
type column struct {
	source     int // 0 if there is none
	fromNewest bool
	pictures   []picture
	ranks      []uint64
	strings    [][]byte
	numbers    []int64

	usedRanks, usedStrings, usedNumbers int
	latest                              []byte // what filled the column's latest hole
}

func fields(in *byteFields, n int, at place) ([]byte, error) {
	header, err := in.bytes(2)
	if err != nil {
		return nil, err
	}
	f := &fieldsContent{in: in, at: at, hole: header[0], k: int(header[1]), room: 3 * n}
	s, err := count(in.next)
	if err != nil {
		return nil, err
	}
	if f.k < 1 || s < 1 {
		return nil, corrupt("fields without a column or a skeleton")
	}
	skeleton, err := f.part(s)
	if err != nil {
		return nil, err
	}
	for range f.k {
		col, err := f.column()
		if err != nil {
			return nil, err
		}
		f.columns = append(f.columns, col)
	}
	return f.fill(skeleton, n)
}

// part decodes a part of the given size. One of no bytes is left out.
func (f *fieldsContent) part(size int) ([]byte, error) {
	switch {
	case size == 0:
		return nil, nil
	case size > MaxBlock:
		return nil, corrupt("a part of more than 4 MiB")
	case size > f.room:
		return nil, corrupt("parts of more than 3n bytes")
	}
	f.room -= size
	return f.at.part(f.in, size)
}

// fill returns the skeleton with a value in place of each hole.
func (f *fieldsContent) fill(skeleton []byte, n int) ([]byte, error) {
	var out []byte
	for len(skeleton) > 0 && len(out) <= n {
		if skeleton[0] != f.hole {
			out, skeleton = append(out, skeleton[0]), skeleton[1:]
			continue
		}
		if len(skeleton) < 2 {
			return nil, corrupt("a skeleton that ends inside a hole")
		}
		number := int(f.hole ^ skeleton[1])
		if number < 1 || number > f.k {
			return nil, corrupt("a hole of no column")
		}
		col := f.columns[number-1]
		value, err := f.nextValue(col)
		if err != nil {
			return nil, err
		}
		out, skeleton, col.latest = append(out, value...), skeleton[2:], value
	}
	if len(out) != n {
		return nil, corrupt("a result that is not n bytes")
	}
	for _, col := range f.columns {
		switch {
		case col.usedRanks < len(col.ranks):
			return nil, corrupt("more values than holes")
		case col.usedStrings < len(col.strings):
			return nil, corrupt("strings left over")
		case col.usedNumbers < len(col.numbers):
			return nil, corrupt("numbers left over")
		}
	}
	return out, nil
}

// nextValue returns what the column's next rank stands for.
func (f *fieldsContent) nextValue(col *column) ([]byte, error) {
	if col.usedRanks == len(col.ranks) {
		return nil, corrupt("more holes than values")
	}
	rank, u, p := int(col.ranks[col.usedRanks]), col.usedStrings, len(col.pictures)
	col.usedRanks++
	switch j := rank - p - 2; {
	case rank == 0:
		if u == len(col.strings) {
			return nil, corrupt("too few strings")
		}
		col.usedStrings++
		return col.strings[u], nil
	case rank == 1:
		if col.source == 0 {
			return nil, corrupt("an echo without a source")
		}
		return f.columns[col.source-1].latest, nil
	case rank <= p+1:
		if col.usedNumbers == len(col.numbers) {
			return nil, corrupt("too few numbers")
		}
		col.usedNumbers++
		return col.pictures[rank-2].print(col.numbers[col.usedNumbers-1]), nil
	case j >= u:
		return nil, corrupt("a rank past the earlier strings")
	case col.fromNewest:
		return col.strings[u-1-j], nil
	default:
		return col.strings[j], nil
	}
}

// column takes the next column, with its parts.
func (f *fieldsContent) column() (*column, error) {
	flags, err := f.in.bytes(1)
	if err != nil {
		return nil, err
	}
	hasSource, hasStrings, hasReference := bit(flags, 5) == 1, bit(flags, 6) == 1, bit(flags, 7) == 1
	if flags[0]%8 > 5 || flags[0]%8 == 0 && hasReference {
		return nil, reserved("flags of a column")
	}
	e, r := []int{0, 1, 2, 3, 4, 8}[flags[0]%8], int(bit(flags, 3))+1
	col := &column{fromNewest: bit(flags, 4) == 1}
	v, err := count(f.in.next)
	if err != nil {
		return nil, err
	}
	if hasSource {
		if col.source, err = f.in.small(1); err != nil {
			return nil, err
		}
		if col.source < 1 || col.source > f.k {
			return nil, corrupt("a source that is no column")
		}
	}
	var t int
	if hasStrings {
		if t, err = count(f.in.next); err != nil {
			return nil, err
		}
		if t < 1 {
			return nil, corrupt("strings of no bytes")
		}
	}
	var rule numberRule
	if e > 0 {
		if rule, err = f.numberRule(e, v, hasReference); err != nil {
			return nil, err
		}
		if col.pictures, err = pictures(f.in); err != nil {
			return nil, err
		}
	}
	var parts [3][]byte
	for i, size := range []int{v * r, t, rule.c * e} {
		if parts[i], err = f.part(size); err != nil {
			return nil, err
		}
	}
	ranks, text, integers := parts[0], parts[1], parts[2]
	col.ranks = numbersOf(ranks, r)
	if t > 0 {
		if text[t-1] != f.hole {
			return nil, corrupt("strings that do not end with the hole byte")
		}
		col.strings = bytes.Split(text[:t-1], []byte{f.hole})
	}
	if e > 0 {
		col.numbers = rule.numbers(numbersOf(integers, e))
	}
	return col, nil
}

// A numberRule says how a column's c integers of e bytes become its numbers.
type numberRule struct {
	c, e      int
	base      int64
	reference []int64 // the reference's numbers, or nil if there is none
	offset    int
}

// numberRule takes the fields from v − c to the offset.
func (f *fieldsContent) numberRule(e, v int, hasReference bool) (numberRule, error) {
	others, err := count(f.in.next)
	if err != nil {
		return numberRule{}, err
	}
	if v-others < 1 {
		return numberRule{}, corrupt("a column with e > 0 and no integers")
	}
	z, err := varint(f.in.next)
	rule := numberRule{c: v - others, e: e, base: signed(z)}
	if err != nil || !hasReference {
		return rule, err
	}
	pair, err := f.in.bytes(2)
	if err != nil {
		return numberRule{}, err
	}
	reference := int(pair[0])
	if reference < 1 || reference > len(f.columns) || len(f.columns[reference-1].numbers) == 0 {
		return numberRule{}, corrupt("a reference that is no earlier column with numbers")
	}
	rule.reference, rule.offset = f.columns[reference-1].numbers, int(int8(pair[1]))
	return rule, nil
}

// numbers relies on int64, whose arithmetic is modulo 2^64.
func (r numberRule) numbers(integers []uint64) []int64 {
	var numbers []int64
	for i, integer := range integers {
		if r.reference != nil {
			a := r.reference[min(max(i+r.offset, 0), len(r.reference)-1)]
			integer = uint64(a - r.base + signed(integer))
			if r.e < 8 {
				integer %= 1 << (8 * r.e)
			}
		}
		numbers = append(numbers, r.base+int64(integer))
	}
	return numbers
}

// A picture says how a number is printed.
type picture struct {
	text        []byte
	lead, trail int
	padded      bool
}

// pictures takes p, and then p pictures.
func pictures(in *byteFields) ([]picture, error) {
	p, err := in.small(1)
	if err != nil {
		return nil, err
	}
	if p < 1 || p > 64 {
		return nil, corrupt("number of pictures")
	}
	var list []picture
	for range p {
		header, err := in.bytes(3)
		if err != nil {
			return nil, err
		}
		length, lead, trail := int(header[0]%128), int(header[1]), int(header[2])
		if length > 31 || lead+trail >= length {
			return nil, corrupt("length, lead or trail of a picture")
		}
		text, err := in.bytes(length)
		if err != nil {
			return nil, err
		}
		if slices.Max(text) > 0x92 {
			return nil, corrupt("a byte above 92 in a picture")
		}
		list = append(list, picture{text: text, lead: lead, trail: trail, padded: header[0] >= 128})
	}
	return list, nil
}

func (p picture) print(number int64) []byte {
	magnitude := uint64(number)
	if number < 0 {
		magnitude = -magnitude
	}
	digits := fmt.Sprintf("%019d", magnitude) // from 10^18 down to 10^0
	text := slices.Clone(p.text)
	for i, b := range text {
		if b >= 0x80 {
			text[i] = digits[18-(b-0x80)]
		}
	}
	s := string(text)
	for range p.lead {
		s = strings.TrimPrefix(s, "0")
	}
	if number < 0 {
		s = "-" + s
	}
	for p.padded && len(s) < len(p.text) {
		s = " " + s
	}
	whole := len(s)
	for range p.trail {
		s = strings.TrimSuffix(s, "0")
	}
	if p.trail != 0 && whole-len(s) == p.trail {
		s = strings.TrimSuffix(s, ".")
	}
	return []byte(s)
}
