package reference

// Sections 4.5 and 4.11: matches and group matches.

import "cmp"

// matches decodes a matches content if group is nil, and otherwise group matches.
func matches(in *byteFields, n int, at place, group *Group) ([]byte, error) {
	var counts [4]int
	for i := range counts {
		var err error
		if counts[i], err = count(in.next); err != nil {
			return nil, err
		}
	}
	l, s, o, x := counts[0], counts[1], counts[2], counts[3]
	if l < 1 && group == nil || s < 1 || l+3*s > n || o > n/8 {
		return nil, corrupt("counts of matches")
	}
	extraBits, err := in.bytes(x)
	if err != nil {
		return nil, err
	}
	var parts [4][]byte
	for i, size := range []int{l, s, s, o} {
		if size == 0 {
			continue
		}
		if parts[i], err = at.part(in, size); err != nil {
			return nil, err
		}
	}
	a := matchArrays{
		literals: &byteFields{rest: parts[0], overrun: corrupt("too few literals")},
		tokens:   parts[1],
		symbols:  parts[2],
		lengths:  &byteFields{rest: parts[3], overrun: corrupt("too few lengths")},
		extra:    &bitFields{in: &byteFields{rest: extraBits, overrun: corrupt("too few extra bits")}},
	}
	if group != nil {
		return a.result(n, group)
	}
	for _, symbol := range a.symbols {
		if symbol > 251 {
			return nil, corrupt("a distance symbol above 251")
		}
	}
	return a.result(n, NewGroup(nil))
}

// matchArrays has what the sequences of a content draw on.
type matchArrays struct {
	literals, lengths *byteFields
	tokens, symbols   []byte
	extra             *bitFields
}

func (a *matchArrays) result(n int, group *Group) ([]byte, error) {
	var out []byte
	for i, token := range a.tokens {
		count, length, err := countAndLength(int(token), a.lengths.next)
		if err != nil {
			return nil, err
		}
		distance := group.recent.take(int(a.symbols[i]), a.extra.bits)
		literals, err := a.literals.bytes(count)
		if err := cmp.Or(err, a.extra.err); err != nil {
			return nil, err
		}
		if out, err = group.appendMatch(append(out, literals...), length, distance, n); err != nil {
			return nil, err
		}
	}
	out = append(out, a.literals.rest...)
	switch {
	case len(out) != n:
		return nil, corrupt("a result that is not n bytes")
	case len(a.lengths.rest) > 0:
		return nil, corrupt("lengths left over")
	case len(a.extra.in.rest) > 0 || a.extra.unread != 0:
		return nil, corrupt("extra bits left over")
	}
	return out, nil
}

// appendMatch appends to out, which follows the history and is to have n bytes in the end.
func (g *Group) appendMatch(out []byte, length, distance, n int) ([]byte, error) {
	if distance > len(g.history)+len(out) {
		return nil, corrupt("a distance that reaches before the start")
	}
	if len(out)+length > n {
		return nil, corrupt("a result of more than n bytes")
	}
	for range length {
		if from := len(out) - distance; from >= 0 {
			out = append(out, out[from])
		} else {
			out = append(out, g.history[len(g.history)+from])
		}
	}
	return out, nil
}

// countAndLength returns the number of literals and the length of the match that a token
// stands for.
func countAndLength(token int, lengths byteSource) (count, length int, err error) {
	if count, err = withExcess(token/32, 7, lengths); err != nil {
		return 0, 0, err
	}
	length, err = withExcess(token%32, 31, lengths)
	return count, length + 3, err
}

// withExcess returns a field of a token, plus an excess if the field is all ones.
func withExcess(field, allOnes int, lengths byteSource) (int, error) {
	if field != allOnes {
		return field, nil
	}
	excess, err := lengths()
	if err != nil || excess != 255 {
		return field + excess, err
	}
	more, err := count(lengths)
	return field + excess + more, err
}

type recentDistances struct{ r0, r1, r2 int }

var firstDistances = recentDistances{1, 4, 8}

// take returns the distance that a symbol and its extra bits stand for.
func (r *recentDistances) take(symbol int, bits func(w int) int) int {
	switch symbol {
	case 0:
	case 1:
		r.r0, r.r1 = r.r1, r.r0
	case 2:
		r.r0, r.r1, r.r2 = r.r2, r.r0, r.r1
	default:
		r.r0, r.r1, r.r2 = newDistance(symbol, bits), r.r0, r.r1
	}
	return r.r0
}

func newDistance(symbol int, bits func(w int) int) int {
	units := func(b int) int {
		if b < 4 {
			return b
		}
		w := b/4 - 1
		return (4+b%4)<<w + bits(w)
	}
	switch {
	case symbol <= 85:
		return units(symbol - 2)
	case symbol <= 168:
		return units(symbol-85) * 4
	case symbol <= 251:
		return units(symbol-168) * 8
	case symbol == 252:
		return 4194304 + bits(21)
	case symbol == 253:
		return 6291456 + bits(21)
	case symbol == 254:
		return 8388608 + bits(22)
	}
	return 12582912 + bits(22)
}
