package forge

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// The ranks that name no picture and no earlier string.
const (
	NewString = iota
	Echo
	FirstPicture
)

// A Picture says how to print a number. In its text, the byte 0x80 + j is the digit of 10^j.
type Picture struct {
	Text        string
	Lead, Trail int
	Padded      bool
}

// Digits returns the text for the decimal places from high down to low.
func Digits(high, low int) string {
	var text []byte
	for place := high; place >= low; place-- {
		text = append(text, byte(0x80+place))
	}
	return string(text)
}

func (p Picture) bytes() []byte {
	return Join([]byte{byte(len(p.Text)) + flag(p.Padded, 7), byte(p.Lead), byte(p.Trail)}, []byte(p.Text))
}

func flag(set bool, bit int) byte {
	if set {
		return 1 << bit
	}
	return 0
}

// Print returns the text of a number.
func (p Picture) Print(number int64) string {
	digits, filled := fmt.Sprintf("%+020d", number), []byte(p.Text)
	for i, b := range filled {
		if b >= 0x80 {
			filled[i] = digits[len(digits)-1-int(b-0x80)]
		}
	}
	text := string(filled)
	text = text[min(p.Lead, len(text)-len(strings.TrimLeft(text, "0"))):]
	if number < 0 {
		text = "-" + text
	}
	if p.Padded {
		text = strings.Repeat(" ", max(len(p.Text)-len(text), 0)) + text
	}
	dropped := min(p.Trail, len(text)-len(strings.TrimRight(text, "0")))
	text = text[:len(text)-dropped]
	if p.Trail > 0 && dropped == p.Trail {
		return strings.TrimSuffix(text, ".")
	}
	return text
}

// A Column of a fields content. Its source and reference count from 1, and are 0 if it has none.
type Column struct {
	E                         int
	WideRanks, FromNewest     bool
	Source, Reference, Offset int
	Base                      int64
	Pictures                  []Picture
	Ranks                     []int
	Strings                   []string
	Integers                  []uint64
}

// Header returns all that precedes the parts, for the given counts and not the column's own.
func (c Column) Header(values, stringBytes, integers int) []byte {
	flags := byte(min(c.E, 5)) + flag(c.WideRanks, 3) + flag(c.FromNewest, 4) + flag(c.Source > 0, 5) + flag(stringBytes > 0, 6) + flag(c.Reference > 0, 7)
	header := Join([]byte{flags}, Varints(uint64(values)))
	if c.Source > 0 {
		header = append(header, byte(c.Source))
	}
	if stringBytes > 0 {
		header = Join(header, Varints(uint64(stringBytes)))
	}
	if c.E > 0 {
		header = Join(header, Varints(uint64(values-integers), uint64(c.Base<<1^c.Base>>63)))
	}
	if c.Reference > 0 {
		header = append(header, byte(c.Reference), byte(c.Offset))
	}
	if c.E > 0 {
		header = append(header, byte(len(c.Pictures)))
		for _, p := range c.Pictures {
			header = append(header, p.bytes()...)
		}
	}
	return header
}

// parts returns the bytes of the ranks, the strings and the integers.
func (c Column) parts(hole byte) [3][]byte {
	var texts []byte
	for _, s := range c.Strings {
		texts = append(append(texts, s...), hole)
	}
	return [3][]byte{NumbersOf(1+int(flag(c.WideRanks, 0)), c.Ranks...), texts, NumbersOf(c.E, c.Integers...)}
}

// numbers takes those of the earlier columns.
func (c Column) numbers(earlier [][]int64) (numbers []int64) {
	for i, integer := range c.Integers {
		if c.Reference > 0 {
			others := earlier[c.Reference-1]
			integer = uint64(others[min(max(i+c.Offset, 0), len(others)-1)]-c.Base) + (integer>>1 ^ -(integer & 1))
		}
		unused := 64 - 8*c.E
		numbers = append(numbers, c.Base+int64(integer<<unused>>unused))
	}
	return numbers
}

// Fields is a fields content in its pieces.
type Fields struct {
	Hole     byte
	Skeleton []byte
	Columns  []Column
}

// FieldsHeader returns all that precedes the skeleton.
func FieldsHeader(hole byte, columns, skeletonSize int) []byte {
	return Join([]byte{reference.MethodFields, hole, byte(columns)}, Varints(uint64(skeletonSize)))
}

// Content takes the piece for the skeleton, and packs the other parts.
func (f Fields) Content(skeleton Piece, pack Packer) []byte {
	return Join(FieldsHeader(f.Hole, len(f.Columns), len(skeleton.Data)), skeleton.Content, f.columnBytes(pack))
}

func (f Fields) columnBytes(pack Packer) (content []byte) {
	for _, c := range f.Columns {
		parts := c.parts(f.Hole)
		content = append(content, c.Header(len(c.Ranks), len(parts[1]), len(c.Integers))...)
		for _, part := range parts {
			if len(part) > 0 {
				content = append(content, pack(part).Content...)
			}
		}
	}
	return content
}

// PartsSize returns the bytes that all the parts stand for.
func (f Fields) PartsSize() int {
	size := len(f.Skeleton)
	for _, c := range f.Columns {
		parts := c.parts(f.Hole)
		size += len(parts[0]) + len(parts[1]) + len(parts[2])
	}
	return size
}

// Data returns the result of sound fields. It is worked out here, as a check on the reference.
func (f Fields) Data() (data []byte) {
	type progress struct {
		values, strings, numbers int
		latest                   string
	}
	var numbers [][]int64
	for _, c := range f.Columns {
		numbers = append(numbers, c.numbers(numbers))
	}
	taken := make([]progress, len(f.Columns))
	for i := 0; i < len(f.Skeleton); i++ {
		if f.Skeleton[i] != f.Hole {
			data = append(data, f.Skeleton[i])
			continue
		}
		i++
		k := int(f.Skeleton[i]^f.Hole) - 1
		c, t := &f.Columns[k], &taken[k]
		rank := c.Ranks[t.values]
		switch j := rank - FirstPicture - len(c.Pictures); {
		case rank == NewString:
			t.latest = c.Strings[t.strings]
			t.strings++
		case rank == Echo:
			t.latest = taken[c.Source-1].latest
		case j < 0:
			t.latest = c.Pictures[rank-FirstPicture].Print(numbers[k][t.numbers])
			t.numbers++
		case c.FromNewest:
			t.latest = c.Strings[t.strings-1-j]
		default:
			t.latest = c.Strings[j]
		}
		t.values++
		data = append(data, t.latest...)
	}
	return data
}

// Piece returns a piece that a block can hold, and that is meant to give data. If the content
// or its parts would be too long for that, a match adds filling to the end of the skeleton.
// The skeleton is then a part of that match.
func (f Fields) Piece(data []byte, packSkeleton, pack Packer) Piece {
	columns := f.columnBytes(pack)
	piece := func(skeleton Piece, data []byte) Piece {
		return Piece{Join(FieldsHeader(f.Hole, len(f.Columns), len(skeleton.Data)), skeleton.Content, columns), data}
	}
	p := piece(packSkeleton(f.Skeleton), data)
	if p.Fits() && f.PartsSize() <= 3*len(data) {
		return p
	}
	filling := f.Hole ^ '~'
	literals := packSkeleton(append(slices.Clone(f.Skeleton), filling))
	length := max(len(literals.Content)+len(columns), f.PartsSize()/2) + 40
	skeleton := MatchesPiece(literals, StoredPiece, FirstWay, Sequence{len(literals.Data), length, 1})
	return piece(skeleton, Join(data, bytes.Repeat([]byte{filling}, 1+length)))
}
