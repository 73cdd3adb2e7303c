package forge

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// A Sequence is count literals, and then a match.
type Sequence = struct{ Count, Length, Distance int }

// MatchParts are the parts and the extra bits of a matches content, less its literals.
type MatchParts struct {
	Tokens, Symbols, Lengths, Extra []byte // extra has a '0' or '1' for each bit
}

// A DistanceCode is a distance symbol and its extra bits.
type DistanceCode struct {
	Symbol byte
	extra  string
}

// DistanceCodes returns each way to write a distance that is not recent.
func DistanceCodes(distance int) (codes []DistanceCode) {
	for family, unit := range []int{1, 4, 8} {
		if units := distance / unit; distance%unit == 0 && units < 1<<22 {
			w := max(bits.Len(uint(units))-3, 0)
			codes = append(codes, DistanceCode{byte(2 + 83*family + 4*w + units>>w), BitsField(units, w)})
		}
	}
	if w := bits.Len(uint(distance)) - 2; w == 21 || w == 22 {
		codes = append(codes, DistanceCode{byte(252 + 2*(w-21) + distance>>w%2), BitsField(distance, w)})
	}
	return codes
}

// field returns a field of a token, and adds its excess to the lengths.
func (m *MatchParts) field(value, allOnes int) byte {
	switch excess := value - allOnes; {
	case excess >= 255:
		m.Lengths = append(m.Lengths, Join([]byte{255}, Varints(uint64(excess-255)))...)
	case excess >= 0:
		m.Lengths = append(m.Lengths, byte(excess))
	}
	return byte(min(value, allOnes))
}

type RecentDistances [3]int

var FirstDistances = RecentDistances{1, 4, 8}

// codeOf writes a distance, and makes it the most recent. Of the n ways to write it, it
// takes the one that choose(n) names. Recent distances come first.
func (r *RecentDistances) codeOf(distance int, choose func(n int) int) DistanceCode {
	var codes []DistanceCode
	for i, recent := range r {
		if recent == distance {
			codes = append(codes, DistanceCode{Symbol: byte(i)})
		}
	}
	codes = append(codes, DistanceCodes(distance)...)
	code := codes[choose(len(codes))]
	copy(r[1:], r[:min(code.Symbol, 2)])
	r[0] = distance
	return code
}

func (r *RecentDistances) partsOf(choose func(n int) int, sequences ...Sequence) (m MatchParts) {
	for _, q := range sequences {
		m.Tokens = append(m.Tokens, m.field(q.Count, 7)<<5|m.field(q.Length-3, 31))
		code := r.codeOf(q.Distance, choose)
		m.Symbols, m.Extra = append(m.Symbols, code.Symbol), append(m.Extra, code.extra...)
	}
	return m
}

func FirstWay(int) int  { return 0 }
func LastWay(n int) int { return n - 1 }

// MatchesHeader returns all that precedes the parts of a matches content.
func MatchesHeader(literals, sequences, lengths int, extra []byte) []byte {
	return Join([]byte{reference.MethodMatches}, Varints(uint64(literals), uint64(sequences), uint64(lengths), uint64(len(extra))), extra)
}

func (m MatchParts) Content(literals Piece, pack Packer) []byte {
	extra := Packed(string(m.Extra))
	content := Join(MatchesHeader(len(literals.Data), len(m.Tokens), len(m.Lengths), extra),
		literals.Content, pack(m.Tokens).Content, pack(m.Symbols).Content)
	if len(m.Lengths) > 0 {
		content = append(content, pack(m.Lengths).Content...)
	}
	return content
}

// Expanded returns the result of sequences that follow a history. It is worked out here, as
// a check on the reference.
func Expanded(history, literals []byte, sequences []Sequence) []byte {
	var data []byte
	for _, q := range sequences {
		data, literals = append(data, literals[:q.Count]...), literals[q.Count:]
		for range q.Length {
			if from := len(data) - q.Distance; from < 0 {
				data = append(data, history[len(history)+from])
			} else {
				data = append(data, data[from])
			}
		}
	}
	return append(data, literals...)
}

func MatchesPiece(literals Piece, pack Packer, choose func(n int) int, sequences ...Sequence) Piece {
	recent := FirstDistances
	return Piece{recent.partsOf(choose, sequences...).Content(literals, pack), Expanded(nil, literals.Data, sequences)}
}

// Repeated returns a piece that a block can hold, whatever the length of p's content:
// p's data, and a match that repeats it.
func Repeated(p Piece) Piece {
	return MatchesPiece(p, StoredPiece, FirstWay, Sequence{len(p.Data), len(p.Content) + 30, len(p.Data)})
}
