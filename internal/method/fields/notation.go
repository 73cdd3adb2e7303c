package fields

import "math"

// maxGroups is the most runs of digits in a number, as in a date and a time.
const maxGroups = 8

// A numeral is the structure of a value that has digits.
type numeral struct {
	// groups has the lengths of the runs of digits, apart from a fraction.
	groups [maxGroups]uint8
	count  int
	// fraction is the number of digits after the point, if the value ends with its only one and those.
	fraction int
	// A plain value is some spaces, perhaps a minus sign, one group, and perhaps a fraction.
	plain, negative bool
	spaces          int
}

// firstDigit returns where the digits of a plain value start.
func (n *numeral) firstDigit() int {
	if n.negative {
		return n.spaces + 1
	}
	return n.spaces
}

func isDigit(b byte) bool { return b-'0' < 10 }

// read reports false if the value cannot be printed from a picture.
func (n *numeral) read(value []byte) bool {
	*n = numeral{}
	if len(value) > maxPicture {
		return false
	}
	points, others, run := 0, 0, false
	for i, b := range value {
		switch {
		case b >= firstPlace || isDigit(b) && !run && n.count == maxGroups:
			return false
		case isDigit(b):
			if !run {
				n.count++
			}
			n.groups[n.count-1]++
		case b == ' ' && i == n.spaces:
			n.spaces++
		case b == '-' && i == n.spaces:
			n.negative = true
		case b == '.':
			points++
		default:
			others++
		}
		run = isDigit(b)
	}
	if n.count >= 2 && points == 1 && run && value[len(value)-1-int(n.groups[n.count-1])] == '.' {
		n.count--
		n.fraction, n.groups[n.count], points = int(n.groups[n.count]), 0, 0
	}
	n.plain = n.count == 1 && points+others == 0
	return n.count > 0
}

// A notation is how the numbers of a column are usually written. It gives each digit of a value its
// place, so that values of different lengths are in the same unit.
type notation struct {
	// widths has the places that each of count groups takes.
	widths [maxGroups]uint8
	count  int
	// order has the groups from the least significant up.
	order [maxGroups]uint8
	// scale is the number of places after the point, of which at least minFraction are printed.
	scale, minFraction int
	// A plain number has at least minDigits before its point. If padded, spaces align it on the right.
	minDigits int
	padded    bool
	// floats says that each length of fraction is its own unit. Otherwise a longer one than the scale is no number.
	floats bool
}

// safePlaces is how many digits fit in a number whatever they are.
const safePlaces = places - 1

// learn sets the notation from some values, and returns how many of them have digits.
func (t *notation) learn(text []byte, values []span) (numerals int, floats bool) {
	*t = notation{minDigits: 1, minFraction: maxPicture}
	var n numeral
	// A vote finds the number of groups that most values have.
	lead := 0
	for _, v := range values[:min(len(values), 16)] {
		switch ok := n.read(v.of(text)); {
		case !ok:
		case lead == 0:
			t.count, lead = n.count, 1
		case n.count == t.count:
			lead++
		default:
			lead--
		}
	}
	var fractions [maxPicture + 1]int
	integerDigits, dayFirst := 0, false
	for _, v := range values {
		value := v.of(text)
		if !n.read(value) {
			continue
		}
		numerals++
		if n.count != t.count {
			continue
		}
		for g, length := range n.groups[:n.count] {
			t.widths[g] = max(t.widths[g], length)
		}
		fractions[n.fraction]++
		t.minFraction, t.padded = min(t.minFraction, n.fraction), t.padded || n.spaces > 0
		dayFirst = dayFirst || n.groups[0] == 2 && string(value[:2]) > "12"
		if n.plain && value[n.firstDigit()] == '0' {
			t.minDigits = max(t.minDigits, int(n.groups[0]))
		} else {
			integerDigits = max(integerDigits, int(n.groups[0]))
		}
	}
	for g := range t.count {
		t.order[g] = uint8(t.count - 1 - g)
		if g > 0 {
			integerDigits += int(t.widths[g])
		}
	}
	// A date that ends with its year is turned round, so that it counts up.
	if date := t.order[max(t.count-3, 0):t.count]; t.count >= 3 && t.widths[2] == 4 && max(t.widths[0], t.widths[1]) <= 2 {
		date[0], date[1], date[2] = 1, 0, 2
		if dayFirst {
			date[0], date[1] = 0, 1
		}
	}
	// Each place costs every value 10/3 bits, and a longer fraction than the scale goes as a string.
	const placeBits, stringBits = 10, 3*byteBits + 1 // in thirds of a bit
	least, longer, longerDigits := math.MaxInt, 0, 0
	for scale := maxPicture; scale >= 0; scale-- {
		size := (numerals-longer)*(integerDigits+scale)*placeBits + (longerDigits+longer*(integerDigits+4))*stringBits
		if size <= least && (integerDigits+scale <= safePlaces || scale == 0) && longer <= numerals/2 || least == math.MaxInt && longer > numerals/2 {
			t.scale, least = scale, size
		}
		if longer > numerals/2 {
			break
		}
		longer, longerDigits = longer+fractions[scale], longerDigits+fractions[scale]*scale
	}
	t.minFraction = min(t.minFraction, t.scale)
	// Rounding leaves one value in ten a place short. Many more than that are floats of different sizes.
	return numerals, fractions[t.scale] < numerals*3/4
}

// maxPlace is the highest place that a digit may be given. Those from places up must be zeros.
const maxPlace = 23

// exact returns the picture that has just the digits and the other bytes of a value. Its places may be up
// to maxPlace.
func (t *notation) exact(value []byte, n *numeral) (p picture, ok bool) {
	// ends has the place after each group's highest digit. The fraction comes last.
	var ends [maxGroups + 1]int
	if n.fraction > t.scale && !t.floats {
		return p, false
	}
	place := n.fraction
	if n.count == t.count {
		place = max(place, t.scale)
	}
	ends[n.count] = place
	for i := range n.count {
		g, width := n.count-1-i, uint8(0)
		if n.count == t.count {
			g = int(t.order[i])
			width = t.widths[g]
		}
		ends[g] = place + int(n.groups[g])
		if ends[g] > maxPlace+1 {
			return p, false
		}
		place += int(max(width, n.groups[g]))
	}
	g := 0
	for i, b := range value {
		if !isDigit(b) {
			p.add(b)
			continue
		}
		ends[g]--
		p.add(firstPlace + byte(ends[g]))
		if i+1 < len(value) && !isDigit(value[i+1]) {
			g++
		}
	}
	return p, true
}

// shared returns the picture that prints a value along with those of other lengths and signs. exact is the
// value's own picture. nonzero marks the bytes of the value that must not be '0' for that.
func (t *notation) shared(exact *picture, n *numeral) (p picture, nonzero uint32, ok bool) {
	text := exact.text[:exact.length]
	if n.count != t.count || text[len(text)-1] < firstPlace {
		return p, 0, false
	}
	scale, whole := max(t.scale, n.fraction), text
	if n.fraction > 0 {
		whole = text[:len(text)-n.fraction-1]
	}
	if n.fraction < t.minFraction || len(whole)+1+scale > maxPicture {
		return p, 0, false
	}
	if n.plain {
		// One place is spare, for a longer number than the sample had.
		digits, width := int(n.groups[0]), min(max(int(n.groups[0]), int(t.widths[0])+1), maxPicture-1-scale)
		if t.padded {
			width = len(whole)
		}
		if digits < t.minDigits || n.spaces > 0 && !t.padded {
			return p, 0, false
		}
		for place := scale + width - 1; place >= scale; place-- {
			p.add(firstPlace + byte(place))
		}
		p.lead, p.padded = uint8(width-t.minDigits), t.padded
		if digits > t.minDigits {
			nonzero = 1 << (len(whole) - digits)
		}
	} else {
		p.length = uint8(copy(p.text[:], whole))
	}
	if scale > 0 {
		p.add('.')
		for place := scale - 1; place >= 0; place-- {
			p.add(firstPlace + byte(place))
		}
		if !t.floats {
			p.trail = uint8(scale - t.minFraction)
		}
		if p.trail > 0 && n.fraction > t.minFraction {
			nonzero |= 1 << (len(text) - 1)
		}
	}
	return p, nonzero, true
}
