//go:build linux

package main

import (
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/internal/forge"
)

// A shape gives the counts of a fields content. Its columns take turns, and each value is
// width digits 0. More of those after the last hole make up the size.
type shape struct{ size, columns, values, width int }

// A column gives the bytes of column k, from 1, of a shape.
type column func(s shape, k int) []byte

func (s shape) content(c column) []byte {
	var holes []byte
	for k := 1; k <= s.columns; k++ {
		holes = append(holes, 0, byte(k))
	}
	sequences := []forge.Sequence{
		{Count: len(holes), Length: (s.values - 1) * len(holes), Distance: len(holes)},
		{Count: 1, Length: s.size - s.columns*s.values*s.width - 1, Distance: 1},
	}
	if s.values == 1 {
		sequences[1].Count += len(holes)
		sequences = sequences[1:]
	}
	skeleton := forge.MatchesPiece(forge.StoredPiece(append(holes, '0')), forge.StoredPiece, forge.FirstWay, sequences...)
	content := forge.Join(forge.FieldsHeader(0, s.columns, len(skeleton.Data)), skeleton.Content)
	for k := 1; k <= s.columns; k++ {
		content = append(content, c(s, k)...)
	}
	return content
}

// fields gives a frame of one fields content, or of as many as make 64 KiB.
func fields(s shape, c column) maker {
	return func(int) unit {
		p, count := forge.Piece{Content: s.content(c), Data: forge.Repeat("0", s.size)}, 1+1<<16/s.size
		return unitOf(forge.Frame4Of(forge.GroupOf(slices.Repeat([]forge.Piece{p}, count)...)), count*s.size)
	}
}

func emptyEchoes(s shape, k int) []byte {
	return forge.Join(forge.Column{Source: k}.Header(s.values, 0, 0), runOf(forge.Echo))
}

// emptyStrings has a new string for each value. Its ranks and its strings are both zeros.
func emptyStrings(part content) column {
	return func(s shape, _ int) []byte {
		return forge.Join(forge.Column{}.Header(s.values, s.values, 0), part(s.values), part(s.values))
	}
}

// numbers has integers of e bytes. Each column but the first refers to the one before, and has
// the most digits that a picture can name.
func numbers(e int, integers content) column {
	return func(s shape, k int) []byte {
		picture := forge.Picture{Text: forge.Digits(11, 0) + forge.Digits(18, 0), Lead: 31 - s.width}
		c := forge.Column{E: e, Reference: k - 1, Pictures: []forge.Picture{picture}}
		return forge.Join(c.Header(s.values, 0, s.values), runOf(forge.FirstPicture), integers(e*s.values))
	}
}

// nestedRows has the longest integers, which are the slowest to decode.
func nestedRows() column { return numbers(8, within(depth-1, rows, coded(lopsided(1)))) }

// manyPictures has the most pictures, each in the fewest bytes.
func manyPictures(s shape, _ int) []byte {
	picture := forge.Picture{Text: strings.Repeat(forge.Digits(18, 18), s.width)}
	c := forge.Column{E: 1, Pictures: slices.Repeat([]forge.Picture{picture}, 64)}
	return forge.Join(c.Header(s.values, 0, s.values), runOf(forge.FirstPicture), run(s.values))
}
