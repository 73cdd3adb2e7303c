package fields

import "bytes"

// A rule says how the tokens of a context become values.
type rule struct {
	// prefix and suffix are how many bytes at each end of a token stay in the skeleton.
	prefix, suffix uint32
	// numeric says that values are read as numbers in the notation, where they can be.
	numeric  bool
	notation notation
	// source is the number of the column whose latest value these often repeat, or 0.
	source uint8
}

// trim returns the part of a token that is its value.
func (r *rule) trim(t token) (start, end uint32) {
	if t.end-t.start < r.prefix+r.suffix {
		return t.start, t.end
	}
	return t.start + r.prefix, t.end - r.suffix
}

// commonEnds returns the lengths of a prefix and a suffix that nearly all the values have, such as quotes or a
// unit. Neither takes part of a number, unless that would have too many digits.
func commonEnds(text []byte, values []span) (prefix, suffix uint32) {
	// The first value may be a heading, and is left out.
	const compared = 24
	example := values[len(values)/2].of(text)
	front, back := len(example), len(example)
	for i := 1; i < len(values) && front+back > 0; i += 1 + len(values)/compared {
		v, n := values[i].of(text), 0
		if len(v) == 0 {
			continue
		}
		for n < min(front, len(v)) && v[n] == example[n] {
			n++
		}
		front, n = n, 0
		for n < min(back, len(v)) && v[len(v)-1-n] == example[len(example)-1-n] {
			n++
		}
		back = n
	}
	isNumeral := func(b byte) bool { return isDigit(b) || b == '.' || b == '-' || b == ' ' }
	for back > 0 && (isDigit(example[len(example)-back]) || example[len(example)-back] == '.') {
		back--
	}
	body, start := example[:len(example)-back], 0
	for i := range min(front, len(body)) {
		if !isNumeral(body[i]) && body[i] != ':' && body[i] != '/' && body[i] != 'T' || body[i] == ' ' && i == start {
			start = i + 1
		}
	}
	digits := 0
	if len(bytes.Trim(body[start:], "0123456789-/:T .,")) > 0 || len(body)-start > maxPicture {
		return uint32(start), uint32(back)
	}
	for i := len(body) - 1; i >= start && digits <= safePlaces; i-- {
		if isDigit(body[i]) {
			digits++
		}
		if digits > safePlaces {
			if cut := bytes.IndexAny(body[i:], "-/:T "); cut >= 0 {
				start = i + cut + 1
			}
		}
	}
	return uint32(start), uint32(back)
}
