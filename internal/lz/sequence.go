package lz

// This file is for a coder that takes sequences one at a time, and not as Arrays.

// A Token has the number of a sequence's literals and the length of its match. If either
// field is full, an excess from the lengths is added to it.
type Token byte

// Count returns the number of literals, and whether it has an excess.
func (t Token) Count() (count int, hasExcess bool) {
	return int(t >> matchBits), t>>matchBits == literalEscape
}

// Length returns the length of the match, and whether it has an excess.
func (t Token) Length() (length int, hasExcess bool) {
	return int(t&matchEscape) + MinMatch, t&matchEscape == matchEscape
}

// AppendLiteralToken adds a token, and its excess if any, for count literals that no match follows.
func (a *Arrays) AppendLiteralToken(count int) {
	a.Tokens = append(a.Tokens, byte(min(count, literalEscape)<<matchBits))
	var excess [8]byte
	a.Lengths = append(a.Lengths, excess[:putLength(excess[:], 0, count-literalEscape)]...)
}

// ExtraBits returns how many extra bits a distance symbol has.
func ExtraBits(symbol byte) uint { return uint(distanceRanges[symbol].width) }

// Next returns the distance that a symbol and its extra bits give, and makes it the most recent.
func (r *Recent) Next(symbol byte, extra uint32) uint32 {
	d := &distanceRanges[symbol]
	distance := d.base + extra<<(d.shift%32)
	if symbol < repeats {
		distance = r[symbol]
	}
	if symbol > 1 {
		r[2] = r[1]
	}
	if symbol > 0 {
		r[1] = r[0]
	}
	r[0] = distance
	return distance
}

// CopyMatch fills group[at:end] with the bytes that lie distance before them, where dictionary
// comes before the group. It reports false if the match starts before both.
func CopyMatch(dictionary, group []byte, at, end, distance int) bool {
	if before := distance - at; before > 0 {
		if before > len(dictionary) {
			return false
		}
		at += copy(group[at:end], dictionary[len(dictionary)-before:])
	}
	// What a match has copied repeats, so each step can take twice as much.
	for from := at - distance; at < end; {
		at += copy(group[at:end], group[from:at])
	}
	return true
}
