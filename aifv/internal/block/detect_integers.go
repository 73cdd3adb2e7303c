package block

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/format"
)

// guessIntegers tries the layouts that subtract elements as numbers. It finds their size,
// offset and byte order from the lengths of their differences, which is much quicker than
// counting planes, and returns the likeliest.
func (d *detector) guessIntegers(best *guess, period int, s shape, deltasPay bool) format.Layout {
	var l format.Layout
	least := math.MaxInt
	for _, size := range slices.Backward(elementSizes[1:]) {
		if period%size != 0 || s.isOneElement() && size != period {
			continue
		}
		for offset, bigEndian := range s.placements(size, d.mayBeBigEndian(s)) {
			c := format.Layout{ElementSize: size, Offset: offset, BigEndian: bigEndian}
			if first, _ := d.differenceBits(c, s.record, false); first < least-least/64 {
				l, least = c, first
			}
		}
	}
	promising := func(bits int) bool { return int64(bits) < best.bits+best.bits/16 }

	size, channels := l.ElementSize, 4
	if s.aligned || !d.effort.refines {
		channels = 1
	}
	l.Step = format.Delta
	twice, first, second := l, math.MaxInt, math.MaxInt
	twice.Step = format.SecondDelta
	for skip := range min(max(channels, period/size), 4, format.MaxDistance/size) {
		one, two := d.differenceBits(l, (skip+1)*size, d.effort.refines)
		if one < first-first/64 {
			l.Skip, first = skip, one
		}
		if two < second-second/64 {
			twice.Skip, second = skip, two
		}
	}
	// The lengths mislead where few differences occur, which shows in the byte deltas.
	if deltasPay || promising(first) && first < second+second/32 {
		d.tryPlanes(best, l)
	}
	if second < first+first/32 && (deltasPay || promising(second)) {
		d.tryPlanes(best, twice)
	}
	least = min(first, second)
	if d.version >= format.Version2 && d.effort.refines && (d.isLong || s.aligned) {
		if centered, bits := d.center(l); bits < least+least/32 && promising(bits) {
			d.tryPlanes(best, centered)
		}
	}
	return l
}

// mayBeBigEndian reports whether the format and the shape allow big-endian elements.
func (d *detector) mayBeBigEndian(s shape) bool { return d.version >= format.Version2 && !s.inner }

// A numberReader reads an element into the top of a word, where differences wrap round.
type numberReader struct {
	shift     uint
	bigEndian bool
}

func readerOf(size int, bigEndian bool) numberReader {
	return numberReader{uint(64 - 8*size), bigEndian}
}

func (r numberReader) at(src []byte, i int) uint64 {
	word := binary.LittleEndian.Uint64(src[i : i+8])
	if r.bigEndian {
		word = bits.ReverseBytes64(word) >> (r.shift % 64)
	}
	return word << (r.shift % 64)
}

// lengths sums the significant bits of differences, which lie in the tops of words.
type lengths struct {
	total, count int
	union        uint64 // the bits that are set in any difference
}

func (n lengths) add(difference uint64, r numberReader) lengths {
	zigzag := difference<<1 ^ uint64(int64(difference)>>63)
	return lengths{n.total + bits.Len64(zigzag>>(r.shift%64)), n.count + 1, n.union | difference}
}

// scaled estimates the bits of a block of size bytes from the lengths.
func (n lengths) scaled(size int, r numberReader) int {
	// Low bits that never change cost next to nothing: just enough to settle the offset.
	// Saying the length costs half a bit or so.
	total := n.total
	if n.union != 0 {
		total = max(total-n.count*(bits.TrailingZeros64(n.union)-int(r.shift))*7/8, total/4)
	}
	return int(int64(total+n.count/2) * int64(size) / int64(max(n.count, 1)*int(64-r.shift)/8))
}

// probing spreads short runs of elements over the block, leaving reach bytes after each.
func (d *detector) probing(size, reach int) sampling {
	runs := min(max(d.sampling.runs, minRuns), 12)
	return alignedSampling(max(len(d.src)-reach-16, 0), runs, 12*size)
}

// differenceBits estimates the size of the block as first differences at a distance in
// bytes, and as second ones if asked.
func (d *detector) differenceBits(l format.Layout, distance int, twice bool) (first, second int) {
	r, p, src := readerOf(l.ElementSize, l.BigEndian), d.probing(l.ElementSize, 2*distance), d.src
	var one, two lengths
	for run := range p.runs {
		start := p.start(run) + l.Offset
		for i := start; i < start+p.length; i += l.ElementSize {
			middle := r.at(src, i+distance)
			slope := middle - r.at(src, i)
			if one = one.add(slope, r); twice {
				two = two.add(r.at(src, i+2*distance)-middle-slope, r)
			}
		}
	}
	if !twice {
		return one.scaled(len(src), r), math.MaxInt32 / 2
	}
	return one.scaled(len(src), r), two.scaled(len(src), r)
}

// center returns l centered on the median of a few elements, and a rough size in bits.
func (d *detector) center(l format.Layout) (format.Layout, int) {
	r, p, src := readerOf(l.ElementSize, l.BigEndian), d.probing(l.ElementSize, 0), d.src
	// Numbers may be signed or not, so they are ordered by their distance from the first.
	var few [15]int64
	origin := r.at(src, p.start(0)+l.Offset)
	for i := range few {
		few[i] = int64(r.at(src, p.start(i%p.runs)+l.Offset+i%12*l.ElementSize) - origin)
	}
	slices.Sort(few[:])
	center := origin + uint64(few[len(few)/2])

	var n lengths
	for run := range p.runs {
		start := p.start(run) + l.Offset
		for i := start; i < start+p.length; i += l.ElementSize {
			n = n.add(r.at(src, i)-center, r)
		}
	}
	l.Step, l.Skip, l.Centered, l.Center = format.NoStep, 0, true, center>>r.shift
	return l, n.scaled(len(src), r)
}

// integerBits estimates a sample of little-endian integers by the best of a few steps.
func (d *detector) integerBits(s sample) int64 {
	deltas := format.Layout{ElementSize: s.size, Step: format.Delta}
	raw := d.planeBits(s, format.Layout{ElementSize: s.size})
	first := d.planeBits(s, deltas)
	least := min(sum(raw[:]), sum(first[:]))
	if deltas.Step = format.SecondDelta; sum(first[:]) < sum(raw[:])*3/4 {
		second := d.planeBits(s, deltas)
		least = min(least, sum(second[:]))
	}
	return 64 + int64(least)
}
