package lz

import "encoding/binary"

// Expand fills group[start:], whose last bytes are a.Literals, and updates recent. Matches
// may reach back to group[0], and then into a.Dictionary. It reports false, with anything in group[start:], unless the
// arrays stand for exactly that many bytes and nothing in them is left over. It may read the
// spare capacity of Lengths and Extra, and is faster if they have eight bytes of it.
func Expand(group []byte, start int, a *Arrays, recent *Recent) bool {
	e := expansion{
		data: group, literals: a.Literals, tokens: a.Tokens, distances: a.Distances[:len(a.Tokens)],
		lengths: a.Lengths[:cap(a.Lengths)], extra: a.Extra[:cap(a.Extra)],
		written: start, unmatched: len(group) - start - len(a.Literals), literalEnd: len(a.Literals), recent: *recent,
		dictionary: a.Dictionary,
	}
	// The kernel reads past the literals, so the last few move to where it can.
	var last [2 * overrun]byte
	for moved := false; e.sequence < len(e.tokens); {
		if left := e.literals[e.literal:e.literalEnd]; !moved && len(left) <= overrun {
			e.literals, e.literal, e.literalEnd, moved = last[:], 0, copy(last[:], left), true
		}
		// Each sequence takes at most two lengths, or the kernel leaves it.
		if count := min(len(e.tokens)-e.sequence, (len(e.lengths)-e.length)/2, maxCall); count > 0 && e.unmatched >= overrun {
			expandSequences(&e, e.sequence+count)
		}
		if e.sequence < len(e.tokens) && !e.expandOne() {
			return false
		}
	}
	if e.unmatched != 0 || e.length != len(a.Lengths) || (e.bit+7)/8 != len(a.Extra) ||
		e.bit%8 != 0 && a.Extra[e.bit/8]>>(e.bit%8) != 0 {
		return false
	}
	if left := e.literals[e.literal:e.literalEnd]; len(left) > 0 && &left[0] != &group[e.written] {
		copy(group[e.written:], left)
	}
	*recent = e.recent
	return true
}

const (
	// overrun is how far a kernel may read past a sequence's literals, and write past
	// its match.
	overrun = 32
	// maxCall bounds the sequences of one kernel call, which the scheduler cannot interrupt.
	maxCall = 4096
)

// An expansion is the state of Expand. Between written and the literals still to come
// lie unmatched bytes, so writing never overtakes reading.
type expansion struct {
	data, literals, tokens, distances, lengths, extra []byte

	// The next place in data, literals, tokens and distances, lengths and extra.
	written, literal, sequence, length, bit int

	literalEnd int
	unmatched  int // the bytes that the matches still to come must add up to
	recent     Recent
	dictionary []byte // a match that reaches it is left to expandOne
}

// expandOne expands the next sequence, checking every step.
func (e *expansion) expandOne() bool {
	token, symbol := int(e.tokens[e.sequence]), e.distances[e.sequence]
	literals := e.fullLength(token>>matchBits, literalEscape)
	length := e.fullLength(token&matchEscape, matchEscape) + minMatch

	var word [4]byte
	copy(word[:], e.extra[min(e.bit/8, len(e.extra)):])
	width := ExtraBits(symbol)
	distance := e.recent.Next(symbol, binary.LittleEndian.Uint32(word[:])>>(e.bit%8)&(1<<width-1))
	e.bit += int(width)

	if literals > e.literalEnd-e.literal || length > e.unmatched {
		return false
	}
	e.written += copy(e.data[e.written:], e.literals[e.literal:][:literals])
	if !CopyMatch(e.dictionary, e.data, e.written, e.written+length, int(distance)) {
		return false
	}
	e.written += length
	e.literal, e.unmatched, e.sequence = e.literal+literals, e.unmatched-length, e.sequence+1
	return true
}

// fullLength adds to a token's field what lengths has for it. If that is missing or
// malformed, the result is longer than the data.
func (e *expansion) fullLength(field, escape int) int {
	if field < escape {
		return field
	}
	if e.length >= len(e.lengths) {
		return len(e.data) + 1
	}
	first := e.lengths[e.length]
	if e.length++; first < longLength {
		return field + int(first)
	}
	more, n := binary.Uvarint(e.lengths[e.length:])
	if n <= 0 || n > 1 && e.lengths[e.length+n-1] == 0 || more > uint64(len(e.data)) {
		return len(e.data) + 1
	}
	e.length += n
	return field + longLength + int(more)
}
