package block

import (
	"cmp"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// A detector finds the layout of a block's elements, by filtering a sample in
// several ways and foretelling the size of each.
type detector struct {
	size   int // of the block
	sample []byte

	buffer, planes [sampleSize]byte
	mask           [sampleSize / 8]byte
	candidates     []candidate
}

// A candidate is a layout and its foretold size in bits.
type candidate struct {
	layout format.Layout
	bits   int64
	// boundary is where the elements seem to start: at the plane that is noisiest
	// compared with the one before, as a low byte is after a high one.
	boundary int
	// hasNoise is whether some plane is as good as random, as the low byte of a
	// wide number is, and the change in a color channel is not.
	hasNoise bool
}

// patterns are the arrangements that a guess starts from: each element size, then
// 16-bit color, 24-bit stereo and points in space.
var patterns = [...]format.Layout{
	{ElementSize: 1}, {ElementSize: 2}, {ElementSize: 3}, {ElementSize: 4}, {ElementSize: 8},
	{ElementSize: 2, Skip: 2}, {ElementSize: 3, Skip: 1}, {ElementSize: 4, Skip: 2},
}

// leastPlanes is the smallest block in which several planes can repay their headers.
const leastPlanes = 256

// guess returns a good layout for src, or a zero one if it is best left as it is.
// It looks only at the given element size, unless that is 0. doubtful means that
// the gain is within the sample's error.
func (d *detector) guess(src []byte, elementSize int, f *effort) (_ format.Layout, doubtful bool) {
	if len(src) < leastPlanes {
		return format.Layout{}, false
	}
	d.size, d.sample = len(src), takeSample(&d.buffer, src)
	l := measureLikeness(d.sample)

	var best candidate
	var plain int64
	for _, p := range patterns {
		given := p.ElementSize == elementSize
		if given && p.Skip == 0 || (given || elementSize == 0) && l.suggests(p.Distance(), len(d.sample)) {
			if plain == 0 {
				plain = partBits(d.planes[:copy(d.planes[:], d.sample)], d.mask[:], d.size)
			}
			if c := d.bestStep(p, !given, plain, f); best.bits == 0 || c.beats(best) {
				best = c
			}
		}
	}
	if best.bits == 0 || best.bits >= plain-plain/64 {
		return format.Layout{}, false
	}
	// Splitting alone cannot raise the entropy, and a rotation barely, so they risk only
	// their headers. Differences can.
	margin := plain / 6
	if step := best.layout.Step; step == format.NoStep || step == format.Rotate {
		margin = plain / 20
	}
	return best.layout, best.bits > plain-margin
}

// beats asks a later, more elaborate candidate to win by more than chance.
func (c candidate) beats(earlier candidate) bool {
	return c.bits < earlier.bits-earlier.bits/256
}

// bestStep lets raw planes and byte deltas tell which other steps are worth a
// try, if either beats the plain size. If mayHalve, an element may turn out to be
// a stereo pair.
func (d *detector) bestStep(pattern format.Layout, mayHalve bool, plain int64, f *effort) candidate {
	size, skip := pattern.ElementSize, pattern.Skip
	deltas := d.try(format.Layout{ElementSize: size, Step: format.ByteDelta, Skip: skip})
	if size == 1 {
		return deltas
	}
	best := d.try(format.Layout{ElementSize: size})
	consider := func(l format.Layout) bool {
		c := d.try(l)
		won := c.beats(best)
		if won {
			best = c
		}
		return won
	}
	raw := best
	if deltas.beats(best) {
		best = deltas
	}
	if best.bits > plain {
		return best
	}
	if raw.bits < deltas.bits+deltas.bits/32 {
		consider(format.Layout{ElementSize: size, Offset: raw.boundary, Step: format.Rotate})
	}
	if deltas.bits > raw.bits+raw.bits/32 {
		return best
	}

	numbers := format.Layout{ElementSize: size, Offset: deltas.boundary, Step: format.Delta, Skip: skip}
	consider(numbers)
	if !f.refines {
		return best
	}
	stereo := numbers
	stereo.Skip = 1
	if size > 3 && mayHalve {
		stereo.ElementSize, stereo.Offset = size/2, numbers.Offset%(size/2)
	}
	if skip == 0 && consider(stereo) {
		numbers = stereo
	}
	if best.layout == numbers {
		numbers.Step = format.SecondDelta
		consider(numbers)
	}
	// Which channel comes first is unknown, and the middle one should be green.
	colors := format.Layout{ElementSize: size, Step: format.ColorDelta}
	if skip == 0 && colors.Valid() && !deltas.hasNoise {
		for colors.Offset = range size {
			consider(colors)
		}
	}
	return best
}

// shortlist tries every step at every element size, or at the given one unless
// that is 0, and returns the most promising few.
func (d *detector) shortlist(src []byte, elementSize int) []candidate {
	if len(src) < leastPlanes {
		return nil
	}
	d.size, d.sample = len(src), takeSample(&d.buffer, src)
	d.candidates = d.candidates[:0]
	for _, p := range patterns {
		if p.Skip != 0 || elementSize != 0 && p.ElementSize != elementSize {
			continue
		}
		// Byte deltas treat every byte alike, so they find the channels before the
		// offset is known.
		p.Step = format.ByteDelta
		deltas := d.tryEach(p, func(l format.Layout) format.Layout { l.Skip++; return l })
		d.candidates = append(d.candidates, deltas)
		for p.Step = format.NoStep; p.Step <= format.Rotate; p.Step++ {
			if p.Skip = deltas.layout.Skip; !p.Valid() {
				p.Skip = 0
			}
			switch {
			case !p.Valid() || p.Step == format.ByteDelta:
			case p.Step == format.NoStep:
				d.candidates = append(d.candidates, d.try(p))
			default:
				d.candidates = append(d.candidates, d.tryEach(p, func(l format.Layout) format.Layout { l.Offset++; return l }))
			}
		}
	}
	slices.SortStableFunc(d.candidates, func(a, b candidate) int { return cmp.Compare(a.bits, b.bits) })
	return d.candidates[:min(len(d.candidates), 3)]
}

// tryEach returns the best of l and the layouts that next makes of it, up to the
// first that is not valid.
func (d *detector) tryEach(l format.Layout, next func(format.Layout) format.Layout) candidate {
	best := d.try(l)
	for l = next(l); l.Valid(); l = next(l) {
		if c := d.try(l); c.bits < best.bits {
			best = c
		}
	}
	return best
}

func (d *detector) try(l format.Layout) candidate {
	size, count := l.ElementSize, l.Elements(len(d.sample))
	filter.SplitPlanes(d.planes[:], d.sample[l.Offset:][:count*size], l)

	c := candidate{layout: l, bits: 16}
	var bits [8]int64
	for j := range size {
		bits[j] = partBits(d.planes[j*count:][:count], d.mask[:], d.size/size)
		c.bits += bits[j]
		c.hasNoise = c.hasNoise || 2*bits[j] > 15*int64(d.size/size)
	}
	rise := func(j int) int64 { return bits[j] - bits[(j+size-1)%size] }
	for j := range size {
		if rise(j) > rise(c.boundary) {
			c.boundary = j
		}
	}
	return c
}
