package block

import (
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// largestSize returns the largest element size that divides a period.
func largestSize(period int) int {
	for _, size := range slices.Backward(elementSizes[1:]) {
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
	period := s.record
	if period > format.MaxDistance {
		period = s.element // no step reaches that far
	}

	numbers := format.Layout{ElementSize: 1, Step: format.ByteDelta}
	if size := largestSize(period); size > 1 {
		deltasPay, likeFloats := d.guessBytes(best, size, period, s)
		// The period may be one element, or a few channels of smaller ones.
		smaller := largestSize(s.element)
		if s.element == 6 {
			smaller = 2
		}
		if smaller > 1 && smaller != size {
			pay, _ := d.guessBytes(best, smaller, period, s)
			deltasPay = deltasPay || pay
		}
		if deltasPay || d.effort.searches || s.aligned || s.record > format.MaxDistance || d.isLong && !likeFloats {
			numbers = d.guessIntegers(best, period, s, deltasPay)
		}
	}
	if d.version >= format.Version2 {
		d.guessRows(best, numbers, s)
	}
	// A high byte pairs with the low byte on either side about as well, unless the
	// differences are small, which they may be only with the best step and rows.
	if l := best.layout; l.ElementSize == 2 && subtractsNumbers(l) && d.isLong && !s.aligned && d.mayBeBigEndian(s) {
		l.BigEndian, l.Offset = !l.BigEndian, 1-l.Offset
		d.tryPlanes(best, l)
	}
}

func subtractsNumbers(l format.Layout) bool {
	return l.Centered || l.Step == format.Delta || l.Step == format.SecondDelta
}

// floatContrast is the most contrast that the exponents of unrelated floats give.
const floatContrast = 25

// guessBytes tries the layouts whose planes are bytes of the elements, or nearly so. It
// reports whether byte deltas are about as good as any, and whether the elements seem to
// be unrelated floats, with a random byte and an exponent of some bits.
func (d *detector) guessBytes(best *guess, size, period int, s shape) (deltasPay, likeFloats bool) {
	raw := d.tryPlanes(best, format.Layout{ElementSize: size})
	rawBits := sum(raw[:])
	hasExponent := size != 3 && slices.Min(raw[:size]) > 2*int64(len(d.src)/size)
	likeFloats = hasExponent && s.contrast <= floatContrast && d.hasNoise(&raw, size)

	deltas := format.Layout{ElementSize: size, Step: format.ByteDelta, Skip: period/size - 1}
	hasChannels := period != s.element || period != size
	if (d.isLong || s.smooth || hasChannels || s.contrast > floatContrast) && deltas.Valid() {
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
		return deltasPay, likeFloats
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
	if d.isLong && d.mayBeBigEndian(s) && sum(rotated[:]) > rawBits-rawBits/128 {
		if floats.BigEndian = true; !s.aligned {
			floats.Offset = (floats.Offset + size - 1) % size
		}
		d.tryPlanes(best, floats)
	}
	return deltasPay, likeFloats
}

// hasNoise reports whether a plane is as good as random.
func (d *detector) hasNoise(planes *planeSizes, size int) bool {
	return 2*slices.Max(planes[:]) > 15*int64(len(d.src)/size)
}

// searchPlanes tries every step at every element size that the shape allows.
func (d *detector) searchPlanes(best *guess, s shape) {
	for _, size := range elementSizes {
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
			for offset, bigEndian := range s.placements(size, d.mayBeBigEndian(s)) {
				c := l
				if c.Offset, c.BigEndian = offset, bigEndian; !c.Valid() {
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
	switch rival := best.layout; {
	case l.Row != 0:
		bits += bits / 128 // for the time that rows take
	case l.Step == format.Rotate && !l.BigEndian && rival == format.Layout{ElementSize: l.ElementSize}:
		bits -= bits / 256 // it need only not lose, since it leaves more planes that can be stored
	case l.Step == format.Delta && rival.Step == format.ByteDelta && rival.Distance() == l.Distance():
		bits -= bits / 128 // for the carries that are too rare to show in the sample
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
