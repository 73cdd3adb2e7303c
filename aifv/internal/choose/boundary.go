package choose

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// Files often have a header, or one array after another. A block that spans two kinds of data
// suits neither. To tell kinds apart, each byte is put in a class, which has three fields:
//
//	bits 5-7: its place in its element   3-4: its top two bits   0-2: the length of its difference from a record before
//
// A boundary is where two codes for the classes would save most over one.

const (
	// A first look compares windows of so many bytes. The first and last are at the ends.
	windows, windowSize = 16, 8 * grain
)

type classCounts [256]int32

// A classifier gives the classes of the bytes of src, from the second record on.
type classifier struct {
	src       []byte
	record    int
	predicted byte
	ranges    *[256]byte
	places    [grain]byte // the top field, by position
}

// differenceLengths has the bits of each signed byte, zigzagged, up to 7.
var differenceLengths = func() (lengths [256]byte) {
	for d := range lengths {
		lengths[d] = byte(bits.Len8(uint8(d<<1) ^ uint8(int8(d)>>7)))
	}
	return lengths
}()

var byteRanges = func() (ranges [256]byte) {
	for b := range ranges {
		ranges[b] = byte(b >> 3)
	}
	return ranges
}()

// classes returns the classes of a grain, which starts at a multiple of its size.
func (k *classifier) classes(at int) (classes [grain]byte) {
	before, now := (*[grain]byte)(k.src[at:]), (*[grain]byte)(k.src[at+k.record:])
	for i := range classes {
		classes[i] = k.places[i] | k.ranges[now[i]-before[i]&k.predicted]
	}
	return classes
}

func (k *classifier) count(counts *classCounts, first, grains int) {
	for g := first; g < first+grains; g++ {
		for _, class := range k.classes(g * grain) {
			counts[class]++
		}
	}
}

// findBoundary returns the place where src most clearly changes its kind, or 0.
func findBoundary(src []byte, p period, plans []Plan) int {
	k := classifier{src: src, record: max(p.record, 1), ranges: &byteRanges}
	for i := range plans {
		if p := &plans[i]; p.Method != format.Matches {
			if l := p.Layout; p.Method != format.Coded && p.Method != format.Sparse && (p.Method != format.Planes || l.Row != 0 || l.Step != format.NoStep && l.Step != format.Rotate) {
				k.predicted, k.ranges = 0xff, &differenceLengths
			}
			break
		}
	}
	size := maxElement
	for max(p.element, 1)%size != 0 || grain%size != 0 {
		size--
	}
	for i := range k.places {
		k.places[i] = byte(i%size) << 5
	}
	// From here on, places are counted in grains.
	grains := (len(src) - k.record) / grain
	start := func(w int) int { return w * (grains - runGrains) / (windows - 1) }

	var before [windows + 1]classCounts
	for w := range windows {
		before[w+1] = before[w]
		k.count(&before[w+1], start(w), runGrains)
	}
	var left, right classCounts
	split, most := 0, cost.Bits(0)
	whole := cost.EntropyOf(&before[windows])
	for w := 1; w < windows; w++ {
		var after classCounts
		for class := range after {
			after[class] = before[windows][class] - before[w][class]
		}
		if gain := whole - cost.EntropyOf(&before[w]) - cost.EntropyOf(&after); gain > most {
			split, most, left, right = w, gain, before[w], after
		}
	}
	if most < cost.Bits(200) {
		return 0
	}

	// The boundary is where the grains before it are, in all, most in favor of the left code.
	var favor [256]int32
	for class := range favor {
		favor[class] = int32((fixedpoint.Log2(uint64(2*left[class]+1)*uint64(windows-split)) - fixedpoint.Log2(uint64(2*right[class]+1)*uint64(split))) >> 16)
	}
	walk := func(from, to, step int) (edge int) {
		edge, score, best := from, int32(0), int32(0)
		for g := from; g < to; g += step {
			for _, class := range k.classes(g * grain) {
				score += favor[class]
			}
			if score > best {
				edge, best = g+1, score
			}
		}
		return edge
	}
	const stride = 8
	from, to := start(split-1), start(split)+runGrains
	edge := walk(from, to, stride)
	edge = walk(max(edge-2*stride, from), min(edge+2*stride, to), 1)
	if edge == 0 || edge == grains {
		return 0
	}

	return edge*grain + k.record
}
