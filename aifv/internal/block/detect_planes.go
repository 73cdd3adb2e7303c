package block

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// numberSizes are the element sizes over one byte, the largest first.
var numberSizes = [...]int{8, 4, 3, 2}

// largestSize returns the largest element size that divides a period.
func largestSize(period int) int {
	for _, size := range numberSizes {
		if period%size == 0 {
			return size
		}
	}
	return 1
}

// guessPlanes improves best with a layout for the planes filter.
func (d *detector) guessPlanes(best *guess, s shape) {
	if d.effort.searches {
		d.searchPlanes(best, s)
	}
	// A slow drift is not smooth within the lags measured, but raises the plain size.
	drifts := best.plainBits > 6*int64(len(d.src)) || d.isLong && best.plainBits > 5*int64(len(d.src))
	if s.smoothBytes || s.element == 1 && drifts {
		d.tryPlanes(best, format.Layout{ElementSize: 1, Step: format.ByteDelta})
	}
	period := s.element
	if s.record <= format.MaxDistance {
		period = s.record
	}

	numbers := format.Layout{ElementSize: 1, Step: format.ByteDelta}
	if size := largestSize(period); size > 1 {
		deltasPay, hasNoise := d.guessBytes(best, size, period, s)
		// The period may be one element, or a few channels of smaller ones.
		smaller := largestSize(s.element)
		if period == 6 && smaller != 3 || s.element == 6 {
			smaller = 2
		}
		if smaller > 1 && smaller != size {
			pay, _ := d.guessBytes(best, smaller, period, s)
			deltasPay = deltasPay || pay
		}
		likeFloats := hasNoise && size != 3 && s.contrast <= floatContrast
		if deltasPay || d.effort.searches || s.aligned || s.record > format.MaxDistance || d.isLong && !likeFloats {
			numbers = d.guessIntegers(best, period, s, deltasPay)
		}
	}
	if d.version >= format.Version2 {
		d.guessRows(best, numbers, s)
	}
}

// floatContrast is the most contrast that the exponents of unrelated floats give.
const floatContrast = 25

// guessBytes tries the layouts whose planes are bytes of the elements, or nearly so. It
// reports whether byte deltas are about as good as any, and whether a byte is random.
func (d *detector) guessBytes(best *guess, size, period int, s shape) (deltasPay, hasNoise bool) {
	raw := d.tryPlanes(best, format.Layout{ElementSize: size})
	rawBits, hasNoise := sum(raw[:]), d.hasNoise(&raw, size)

	deltas := format.Layout{ElementSize: size, Step: format.ByteDelta, Skip: period/size - 1}
	if (d.isLong || s.smooth || period != s.element || period != size || s.contrast > floatContrast) && deltas.Valid() {
		planes := d.tryPlanes(best, deltas)
		deltasPay = int64(sum(planes[:])) < best.bits+best.bits/64
		// The low byte of a wide number is as good as random, and the change in a color is not.
		colors := format.Layout{ElementSize: size, Step: format.ColorDelta}
		mayWin := int64(sum(planes[:])) < min(int64(rawBits), best.bits+best.bits/4)
		if d.effort.refines && mayWin && period == size && colors.Valid() && !d.hasNoise(&planes, size) {
			// Which channel comes first is unknown, and the middle one should be green.
			for colors.Offset = range s.offsets(size) {
				d.tryPlanes(best, colors)
			}
		}
	}
	if int64(rawBits) > min(best.bits+best.bits/16, best.plainBits) {
		return deltasPay, hasNoise
	}

	// The top byte of a float is the one after which the planes get noisier by most.
	rise := func(j int) int64 { return raw[j] - raw[(j+size-1)%size] }
	floats := format.Layout{ElementSize: size, Step: format.Rotate}
	for j := range s.offsets(size) {
		if rise(j) > rise(floats.Offset) {
			floats.Offset = j
		}
	}
	rotated := d.tryPlanes(best, floats)
	if d.isLong && d.byteOrders(s) > 1 && sum(rotated[:]) > rawBits-rawBits/128 {
		if floats.BigEndian = true; !s.aligned {
			floats.Offset = (floats.Offset + size - 1) % size
		}
		d.tryPlanes(best, floats)
	}
	return deltasPay, hasNoise
}

func (d *detector) hasNoise(planes *planeSizes, size int) bool {
	return 2*slices.Max(planes[:]) > 15*int64(len(d.src)/size)
}

// offsets returns how many offsets the elements may have.
func (s shape) offsets(size int) int {
	if s.aligned {
		return 1
	}
	return size
}

// guessIntegers tries the layouts that subtract elements as numbers. It finds their size,
// offset and byte order from the lengths of their differences, which is much quicker than
// counting planes, and returns the likeliest.
func (d *detector) guessIntegers(best *guess, period int, s shape, deltasPay bool) format.Layout {
	var l format.Layout
	least := math.MaxInt
	for _, size := range numberSizes {
		if period%size != 0 || s.isOneElement() && size != period {
			continue
		}
		for order := range s.offsets(size) * d.byteOrders(s) {
			c := format.Layout{ElementSize: size, Offset: order % s.offsets(size), BigEndian: order >= s.offsets(size)}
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
	var first, second int
	l.Step, least = format.Delta, math.MaxInt
	for skip := range min(max(channels, period/size), 4, format.MaxDistance/size) {
		if one, two := d.differenceBits(l, (skip+1)*size, d.effort.refines); min(one, two) < least-least/64 {
			l.Skip, least, first, second = skip, min(one, two), one, two
		}
	}
	// The lengths mislead where few differences occur, which shows in the byte deltas.
	if first < second+second/32 && (promising(first) || deltasPay) {
		d.tryPlanes(best, l)
	}
	if second < first+first/32 && (promising(second) || deltasPay) {
		twice := l
		twice.Step = format.SecondDelta
		d.tryPlanes(best, twice)
	}
	if d.version >= format.Version2 && d.effort.refines && (d.isLong || s.aligned) {
		if centered, bits := d.center(l); bits < least+least/32 && promising(bits) {
			d.tryPlanes(best, centered)
		}
	}
	return l
}

func (d *detector) byteOrders(s shape) int {
	if d.version < format.Version2 || s.inner {
		return 1
	}
	return 2
}

// A numberReader reads an element into the top of a word, where differences wrap round.
type numberReader struct {
	shift     uint
	bigEndian bool
}

func readerOf(l format.Layout) numberReader {
	return numberReader{uint(64 - 8*l.ElementSize), l.BigEndian}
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
	any          uint64 // the bits that are set in any difference
}

func (n lengths) add(difference uint64, r numberReader) lengths {
	zigzag := difference<<1 ^ uint64(int64(difference)>>63)
	return lengths{n.total + bits.Len64(zigzag>>(r.shift%64)), n.count + 1, n.any | difference}
}

// scaled estimates the bits of a block of size bytes from the lengths.
func (n lengths) scaled(size int, r numberReader) int {
	// Low bits that never change cost next to nothing: just enough to settle the offset.
	// Saying the length costs half a bit or so.
	total := n.total
	if n.any != 0 {
		total = max(total-n.count*(bits.TrailingZeros64(n.any)-int(r.shift))*7/8, total/4)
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
	r, p, src := readerOf(l), d.probing(l.ElementSize, 2*distance), d.src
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
	r, p, src := readerOf(l), d.probing(l.ElementSize, 0), d.src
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

// searchPlanes tries every step at every element size that the shape allows.
func (d *detector) searchPlanes(best *guess, s shape) {
	for _, size := range [...]int{1, 2, 3, 4, 8} {
		if s.isOneElement() && size != s.element || s.given && s.record%size != 0 {
			continue
		}
		// Byte deltas treat every byte alike, so they find the channels before the
		// offset is known.
		l, least := format.Layout{ElementSize: size, Step: format.ByteDelta}, math.MaxInt
		for c := l; c.Valid(); c.Skip++ {
			if planes := d.tryPlanes(best, c); sum(planes[:]) < least {
				l, least = c, sum(planes[:])
			}
		}
		if size == 1 {
			continue
		}
		d.tryPlanes(best, format.Layout{ElementSize: size})
		for l.Step = format.ColorDelta; l.Step <= format.Rotate; l.Step++ {
			if l.Step == format.Rotate {
				l.Skip = 0
			}
			// Only the best offset and order go on the list, since the others are much alike.
			chosen, least := l, math.MaxInt
			for order := range s.offsets(size) * d.byteOrders(s) {
				c := l
				if c.Offset, c.BigEndian = order%s.offsets(size), order >= s.offsets(size); !c.Valid() {
					break
				}
				if planes := d.layoutBits(c); sum(planes[:]) < least {
					chosen, least = c, sum(planes[:])
				}
			}
			if chosen.Valid() {
				d.tryPlanes(best, chosen)
			}
		}
	}
}

// planeSizes has the estimated bits of each plane.
type planeSizes [8]int64

// planesHeaderBits is the size of a planes content's header.
const planesHeaderBits = 16

// tryPlanes improves best with l if it can, and returns the sizes of its planes.
func (d *detector) tryPlanes(best *guess, l format.Layout) planeSizes {
	planes := d.layoutBits(l)
	bits := planesHeaderBits + int64(sum(planes[:]))
	if l.Step == format.Rotate && !l.BigEndian && best.layout == (format.Layout{ElementSize: l.ElementSize}) {
		// It need only not lose, since it leaves more planes that can be stored.
		bits -= bits / 256
	}
	if l.Row != 0 {
		bits += bits / 128 // for the time that rows take
	}
	d.consider(best, recipe{method: format.Planes, layout: l}, bits)
	return planes
}

// layoutBits estimates the planes of the block.
func (d *detector) layoutBits(l format.Layout) planeSizes {
	if l.Row != 0 {
		return d.rowBits(l)
	}
	return d.planeBits(d.sampling.take(d.elements[:], d.src[l.Offset:], l.ElementSize), l)
}

// planeBits estimates the planes of the array that s stands for. If l has rows, s.data
// is two of them, and the second is the sample.
func (d *detector) planeBits(s sample, l format.Layout) (planes planeSizes) {
	filter.SplitPlanes(d.planes[:], s.data, l)
	count := len(s.data) / s.size
	length := (count - l.Row) / s.runs

	// The first differences in a run are from the run before, and are left out.
	lead := 0
	switch l.Step {
	case format.ByteDelta, format.ColorDelta, format.Delta:
		lead = l.Skip + 1
	case format.SecondDelta:
		lead = 2 * (l.Skip + 1)
	}
	for j := range s.size {
		plane := d.planes[j*count+l.Row : (j+1)*count]
		if lead > 0 && s.runs > 1 {
			for run := range s.runs {
				copy(plane[run*(length-lead):], plane[run*length+lead:(run+1)*length])
			}
			plane = plane[:s.runs*(length-lead)]
		}
		planes[j] = partBits(plane, d.mask[:], s.count)
	}
	return planes
}
