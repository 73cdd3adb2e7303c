// Package lz turns bytes into literals and copies of earlier bytes, and back.
//
// The result is a few byte arrays (SPEC.md section 4.5), each of which is then coded
// on its own. Decoding is therefore two passes: whole arrays at the speed of the
// stream kernels, and then a copy loop that decodes no codewords.
package lz

import "math/bits"

// Arrays stand for some bytes as a series of sequences, each of which is some
// literals and then a match. The literals that are left over come last.
type Arrays struct {
	Literals []byte
	// Tokens has a byte for each sequence: the number of literals in the top three
	// bits, and the length of the match less MinMatch in the low five.
	Tokens []byte
	// Lengths has what is to be added to each field of a token that is all ones:
	// a byte, or LongExcess and a varint.
	Lengths []byte
	// Distances has a distance symbol for each sequence.
	Distances []byte
	// Extra has the extra bits of the distance symbols, low bit first.
	Extra []byte
	// Dictionary is the bytes before the group, if any. Only Expand looks at it.
	Dictionary []byte
}

const (
	// MinMatch is the length of the shortest match.
	MinMatch = 3
	// LongExcess is the byte in Lengths that a varint follows.
	LongExcess = 0xff

	matchBits     = 5
	matchEscape   = 1<<matchBits - 1
	literalEscape = 0xff >> matchBits
)

// Distance symbols below repeats name one of the latest distances. The others come in
// three families, for any distance, for multiples of 4 and for multiples of 8. A
// family has four buckets for each power of two, and extra bits say where in its
// bucket a distance is. The first family ends at 4 MiB. The last four symbols take it on
// to 16 MiB, with two buckets for each power of two.
const (
	repeats  = 3
	buckets  = 83
	families = 3

	firstFarSymbol = repeats + families*buckets
	farDistance    = 4 << 20
)

// familyShifts has the logarithm of each family's unit.
var familyShifts = [families]uint8{0, 2, 3}

// Recent holds the latest distances, the last first.
type Recent [repeats]uint32

// FirstRecent is what a group starts with.
var FirstRecent = Recent{1, 4, 8}

// use moves a distance to the front. It returns the index that the distance had, or repeats if
// it is new.
func (r *Recent) use(distance uint32) int {
	switch distance {
	case r[0]:
		return 0
	case r[1]:
		r[0], r[1] = distance, r[0]
		return 1
	}
	was := repeats - oneIf(distance == r[2])
	r[0], r[1], r[2] = distance, r[0], r[1]
	return was
}

// bucketOf returns the bucket of a number of units, and how many extra bits it has.
func bucketOf(units uint32) (bucket, width uint32) {
	width = uint32(bits.Len32(units|4)-3) % 32
	return 4*width + units>>width - 1, width
}

// symbolOf returns the symbol of a distance in the family for any distance, and how many
// extra bits it has.
func symbolOf(distance uint32) (symbol, width uint32) {
	if distance >= farDistance {
		width = uint32(bits.Len32(distance)-2) % 32
		return firstFarSymbol + 2*(width-21) + distance>>width&1, width
	}
	bucket, width := bucketOf(distance)
	return repeats + bucket, width
}

// A distanceRange is what a symbol stands for: base + extra bits << shift. It is all
// zeros for the symbols that repeat a distance.
type distanceRange struct {
	base  uint32
	width uint8
	shift uint8
	_     [2]byte // the kernels index by multiples of 8
}

var distanceRanges = func() (ranges [256]distanceRange) {
	for family, shift := range familyShifts {
		for bucket := range uint32(buckets) {
			width := max((bucket+1)/4, 1) - 1
			ranges[repeats+family*buckets+int(bucket)] = distanceRange{
				base: (bucket + 1 - 4*width) << width << shift, width: uint8(width), shift: shift,
			}
		}
	}
	for i := range uint32(256 - firstFarSymbol) {
		width := 21 + i/2
		ranges[firstFarSymbol+i] = distanceRange{base: (2 + i%2) << width, width: uint8(width)}
	}
	return ranges
}()
