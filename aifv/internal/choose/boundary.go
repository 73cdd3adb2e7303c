package choose

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// Files often have a header, or one array after another, and a block that spans two kinds of
// data suits neither. To tell kinds apart, each byte is put in a class. The top three bits of
// the class are the byte's place in its element. The other five are the byte's top bits or, in
// data that is better predicted, the length of its difference from a record before. A boundary is
// where two codes for the classes save most over one.

const (
	// windows is how many runs are compared. The first and the last are at the segment's ends.
	windows = 16
	// minBoundaryGain is what two codes must save on those runs. It is several times what
	// chance gives.
	minBoundaryGain cost.Bits = 200
)

// A classifier gives the classes of the bytes of src, from its second record on.
type classifier struct {
	src    []byte
	record int
	places [grain]byte // the top field, by position in a grain
	// The low field is fields[byte - byte a record before & subtracted].
	fields     *[256]byte
	subtracted byte
}

var topBits, differenceLengths = func() (top, lengths [256]byte) {
	for b := range 256 {
		top[b], lengths[b] = byte(b>>3), byte(bits.Len8(uint8(b<<1)^uint8(int8(b)>>7)))
	}
	return top, lengths
}()

func (s *Segment) classifier() classifier {
	k := classifier{src: s.Data, record: max(s.period.record, 1), fields: &topBits}
	filter := &s.Plans[0]
	if filter.Method == format.Matches {
		filter = &s.Plans[1]
	}
	if filter.predicts() {
		k.fields, k.subtracted = &differenceLengths, 0xff
	}
	size := maxElement
	for max(s.period.element, 1)%size != 0 {
		size--
	}
	for i := range k.places {
		k.places[i] = byte(i%size) << 5
	}
	return k
}

// classes returns the classes of the gth grain.
func (k *classifier) classes(g int) (classes [grain]byte) {
	before, now := (*[grain]byte)(k.src[g*grain:]), (*[grain]byte)(k.src[g*grain+k.record:])
	for i := range classes {
		classes[i] = k.places[i] | k.fields[now[i]-before[i]&k.subtracted]
	}
	return classes
}

// findBoundary returns the place where the segment most clearly changes its kind, or 0.
func (s *Segment) findBoundary() int {
	k := s.classifier()
	grains := (len(s.Data) - k.record) / grain
	start := func(window int) int { return window * (grains - runGrains) / (windows - 1) }

	var counts [windows][256]uint8 // which a window's 192 bytes cannot overflow
	for w := range counts {
		for g := range runGrains {
			for _, class := range k.classes(start(w) + g) {
				counts[w][class]++
			}
		}
	}
	split, left, right := bestSplit(&counts)
	if split == 0 {
		return 0
	}

	// A class's favor is what it saves in the left code against the right. Every count gets a
	// half more, so that none is 0.
	var favor [256]int64
	for class := range favor {
		favor[class] = fixedpoint.Log2(uint64(2*left[class]+1)*uint64(windows-split)) - fixedpoint.Log2(uint64(2*right[class]+1)*uint64(split))
	}
	// A first walk takes long strides, and a second goes over the few around its result.
	from, to := start(split-1), start(split)+runGrains
	edge := k.walk(from, to, runGrains, &favor)
	edge = k.walk(max(edge-2*runGrains, from), min(edge+2*runGrains, to), 1, &favor)
	if edge == 0 || edge == grains {
		return 0
	}
	return edge*grain + k.record
}

// bestSplit returns before which window two codes save most, or 0 if they save too little, and
// the counts of the classes on each side.
func bestSplit(counts *[windows][256]uint8) (split int, left, right [256]int32) {
	for w := range counts {
		for class, n := range &counts[w] {
			right[class] += int32(n)
		}
	}
	// Most classes do not occur. Leaving them out makes the search several times as fast.
	var classes [256]uint8
	var before, after [256]int32
	used := 0
	for class, n := range &right {
		if n > 0 {
			classes[used], after[used] = uint8(class), n
			used++
		}
	}
	least := cost.EntropyOf(after[:used]) - minBoundaryGain
	for w := 1; w < windows; w++ {
		for i, class := range classes[:used] {
			n := int32(counts[w-1][class])
			before[i], after[i] = before[i]+n, after[i]-n
		}
		if bits := cost.EntropyOf(before[:used]) + cost.EntropyOf(after[:used]); bits < least {
			split, least = w, bits
		}
	}
	for w := range counts[:split] {
		for class, n := range &counts[w] {
			left[class], right[class] = left[class]+int32(n), right[class]-int32(n)
		}
	}
	return split, left, right
}

// walk returns the grain before which the favors, from the given grain on, add up to most.
func (k *classifier) walk(from, to, stride int, favor *[256]int64) (edge int) {
	edge, sum, most := from, int64(0), int64(0)
	for g := from; g < to; g += stride {
		for _, class := range k.classes(g) {
			sum += favor[class]
		}
		if sum > most {
			edge, most = g+1, sum
		}
	}
	return edge
}
