package reference

// Section 4.12: compact.

import "strings"

// The kinds of symbol.
const (
	Literals = iota
	Tokens
	Excesses // the lengths
	Distances
)

// StartingDistances is the listing of the starting code for distance symbols.
const StartingDistances = `
4558999999999966 6666666666666666 6666666666666666 6666666666666677 7777779999999999 9999997
`

// NoEscape is the escape of a code that has all 256 byte values.
const NoEscape = -1

// A symbolCode is a group's code for one kind of symbol.
type symbolCode struct {
	trees  []tree
	escape int
}

var startingCodes = [4]symbolCode{fixedCode(2), fixedCode(5), fixedCode(8), {treesOf("0 " + StartingDistances), 86}}

func fixedCode(number int) symbolCode {
	if number >= 12 {
		return symbolCode{[]tree{fixedTrees[number]}, 45}
	}
	return symbolCode{[]tree{fixedTrees[number]}, NoEscape}
}

// changeCodes takes code changes, and applies them.
func changeCodes(in *byteFields, codes *[4]symbolCode) error {
	number, err := in.small(2)
	switch {
	case err != nil:
		return err
	case number%2 != 1:
		return corrupt("bit 0 of the code changes")
	case number%16 != 1:
		return reserved("bits 1 to 3 of the code changes")
	}
	for i := range codes {
		switch choice := number >> (4 + 3*i) % 8; choice {
		case 0:
		case 1, 2:
			if codes[i], err = newCode(in, choice); err != nil {
				return err
			}
		case 3:
			return reserved("choice of a code")
		default:
			codes[i] = fixedCode(4*i + choice - 4)
		}
	}
	return nil
}

// newCode takes a code of m trees, and its escape.
func newCode(in *byteFields, m int) (symbolCode, error) {
	trees, err := code(in, m)
	if err != nil {
		return symbolCode{}, err
	}
	if len(trees[0]) == 256 {
		return symbolCode{trees, NoEscape}, nil
	}
	escape, err := in.small(1)
	if err != nil {
		return symbolCode{}, err
	}
	for _, meaning := range trees[0] {
		if int(meaning.symbol) == escape {
			return symbolCode{trees, escape}, nil
		}
	}
	return symbolCode{}, corrupt("an escape that is not in the alphabet")
}

// compact takes all that is left of the content field.
func compact(in *byteFields, n int, group *Group) ([]byte, error) {
	if len(in.rest) == 0 {
		return nil, in.overrun
	}
	passedOver := 1
	if in.rest[0]%2 == 1 {
		if err := changeCodes(in, &group.codes); err != nil {
			return nil, err
		}
		passedOver = 0
	}
	s := compactStream{rest: bitsOf(in.rest)[passedOver:], codes: &group.codes}
	in.rest = nil

	var out []byte
	for n-len(out) >= 3 && s.err == nil {
		token := s.symbol(Tokens)
		count, length, err := countAndLength(token, func() (int, error) { return s.symbol(Excesses), nil })
		if err != nil {
			return nil, err
		}
		if len(out)+count > n {
			return nil, corrupt("a count that makes more than n bytes")
		}
		if out = s.appendLiterals(out, count); len(out) == n {
			if token%32 != 0 {
				return nil, corrupt("a length in a sequence that has no match")
			}
			break
		}
		distance := group.recent.take(s.symbol(Distances), s.bits)
		if out, err = group.appendMatch(out, length, distance, n); err != nil {
			return nil, err
		}
	}
	out = s.appendLiterals(out, n-len(out))
	s.settle()
	switch {
	case s.err != nil:
		return nil, s.err
	case len(s.rest) > 7 || strings.Contains(s.rest, "1"):
		return nil, corrupt("bits after the last symbol")
	}
	return out, nil
}

// A compactStream has the bits that are left, and the current tree. After a fault, err
// is set and whatever it gives means nothing.
type compactStream struct {
	rest  string
	tree  int
	codes *[4]symbolCode
	err   error
}

func (s *compactStream) bit() int {
	if s.rest == "" {
		s.err = corrupt("the stream ends too soon")
		return 0
	}
	b := int(s.rest[0] - '0')
	s.rest = s.rest[1:]
	return b
}

func (s *compactStream) settle() {
	if s.tree == 1 && s.bit() != 1 {
		s.err = corrupt("a settling bit of 0")
	}
	s.tree = 0
}

func (s *compactStream) bits(w int) (x int) {
	if w != 0 {
		s.settle()
	}
	for i := range w {
		x += s.bit() << i
	}
	return x
}

func (s *compactStream) symbol(kind int) int {
	code := s.codes[kind]
	if len(code.trees) == 1 {
		s.settle()
	}
	word, ok := code.trees[s.tree].longestMatch(s.rest)
	if !ok {
		s.err = corrupt("no codeword matches")
		return 0
	}
	meaning := code.trees[s.tree][word]
	s.rest, s.tree = s.rest[len(word):], meaning.degree
	if int(meaning.symbol) == code.escape {
		return s.bits(8)
	}
	return int(meaning.symbol)
}

func (s *compactStream) appendLiterals(out []byte, count int) []byte {
	for ; count > 0 && s.err == nil; count-- {
		out = append(out, byte(s.symbol(Literals)))
	}
	return out
}
