package content

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/matches"
)

// Files often have a header, or one array after another, and a block that spans two kinds of
// data suits neither. To tell kinds apart, each byte is put in a class. The top three bits of
// the class are the byte's place in its element. The other five are the byte's top bits or, in
// data that is better predicted, the length of its difference from a record before. Within a text,
// the class is instead the kind of character. A boundary is where two codes for the classes save most over one.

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
	places [method.Grain]byte // the top field, by position in a grain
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

// characters has a class for each mark of punctuation, one for the digits, and one for each case of letters.
var characters = func() (classes [256]byte) {
	for b := range 256 {
		switch {
		case b >= '0' && b <= '9':
			classes[b] = '0'
		case b|' ' >= 'a' && b|' ' <= 'z':
			classes[b] = byte('A' | b&' ')
		default:
			classes[b] = byte(min(b, 128))
		}
	}
	return classes
}()

func (s *segment) classifier() classifier {
	k := classifier{src: s.Data, record: max(s.period.Record, 1), fields: &topBits}
	filter := &s.plans[0]
	if filter.Method == matches.Info {
		filter = &s.plans[1]
	}
	if filter.Predicts {
		k.fields, k.subtracted = &differenceLengths, 0xff
	}
	size := method.MaxElement
	for max(s.period.Element, 1)%size != 0 {
		size--
	}
	for i := range k.places {
		k.places[i] = byte(i%size) << 5
	}
	return k
}

// grains returns the gth grain, and the bytes a record before it.
func (k *classifier) grains(g int) (then, now *[method.Grain]byte) {
	return (*[method.Grain]byte)(k.src[g*method.Grain:]), (*[method.Grain]byte)(k.src[g*method.Grain+k.record:])
}

// class returns the class of byte i of a grain.
func (k *classifier) class(then, now *[method.Grain]byte, i int) byte {
	return k.places[i] | k.fields[now[i]-then[i]&k.subtracted]
}

// findBoundary returns the place where the segment most clearly changes its kind, or 0.
func (s *segment) findBoundary() int {
	k := s.classifier()
	return k.findBoundary()
}

// findTextBoundary returns the place where a text most clearly turns into another, or 0.
func findTextBoundary(text []byte) int {
	k := classifier{src: text, record: 1, fields: &characters}
	return k.findBoundary()
}

func (k *classifier) findBoundary() int {
	grains := (len(k.src) - k.record) / method.Grain
	start := func(window int) int { return window * (grains - method.RunGrains) / (windows - 1) }

	var before [windows + 1][256]uint16 // the counts of the classes in the windows before each
	for w := range windows {
		counts := &before[w+1]
		*counts = before[w]
		for g := range method.RunGrains {
			then, now := k.grains(start(w) + g)
			for i := range now {
				counts[k.class(then, now, i)]++
			}
		}
	}
	split := bestSplit(&before)
	if split == 0 {
		return 0
	}

	// A class's favor is what it saves in the left code against the right. Every count gets a
	// half more, so that none is 0.
	var favor [256]int64
	// bias makes up for the two sides having different numbers of windows.
	bias := fixedpoint.Log2(uint64(windows-split)) - fixedpoint.Log2(uint64(split))
	for class, all := range &before[windows] {
		favor[class] = bias
		if all > 0 {
			left := before[split][class]
			favor[class] += fixedpoint.Log2(uint64(2*left+1)) - fixedpoint.Log2(uint64(2*(all-left)+1))
		}
	}
	// A first walk takes long strides, and a second goes over the few around its result.
	from, to := start(split-1), start(split)+method.RunGrains
	edge := k.walk(from, to, method.RunGrains, &favor)
	edge = k.walk(max(edge-2*method.RunGrains, from), min(edge+2*method.RunGrains, to), 1, &favor)
	if edge == 0 || edge == grains {
		return 0
	}
	return edge*method.Grain + k.record
}

// bestSplit returns the window at which a change of code saves most, or 0 if it saves too little.
// before[w] has the counts of the classes in the first w windows.
func bestSplit(before *[windows + 1][256]uint16) (split int) {
	// Most classes do not occur. Leaving them out makes the search several times as fast.
	var classes [256]uint8
	var all, left, right [256]uint16
	used := 0
	for class, n := range &before[windows] {
		if n > 0 {
			classes[used], all[used] = uint8(class), n
			used++
		}
	}
	least := cost.EntropyOf(all[:used]) - minBoundaryGain
	for w := 1; w < windows; w++ {
		for i, class := range classes[:used] {
			left[i], right[i] = before[w][class], all[i]-before[w][class]
		}
		if bits := cost.EntropyOf(left[:used]) + cost.EntropyOf(right[:used]); bits < least {
			split, least = w, bits
		}
	}
	return split
}

// walk returns the grain before which the favors, from the given grain on, add up to most.
func (k *classifier) walk(from, to, stride int, favor *[256]int64) (edge int) {
	edge, sum, most := from, int64(0), int64(0)
	for g := from; g < to; g += stride {
		then, now := k.grains(g)
		for i := range now {
			sum += favor[k.class(then, now, i)]
		}
		if sum > most {
			edge, most = g+1, sum
		}
	}
	return edge
}
