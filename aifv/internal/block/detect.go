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
}

var elementSizes = [...]int{1, 2, 3, 4, 8}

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
	var l likeness
	if elementSize == 0 {
		l = measureLikeness(d.sample)
	}

	var best candidate
	for _, size := range elementSizes {
		if size == elementSize || elementSize == 0 && l.suggests(size, len(d.sample)) {
			if c := d.bestStep(size, elementSize == 0, f); best.bits == 0 || c.beats(best) {
				best = c
			}
		}
	}
	if best.bits == 0 {
		return format.Layout{}, false
	}
	plain := partBits(d.planes[:copy(d.planes[:], d.sample)], d.mask[:], d.size)
	if best.bits >= plain-plain/64 {
		return format.Layout{}, false
	}
	// Splitting alone cannot raise the entropy, and a rotation barely. Differences can.
	step := best.layout.Step
	return best.layout, step != format.NoStep && step != format.Rotate && best.bits > plain-plain/6
}

// beats asks a later, more elaborate candidate to win by more than chance.
func (c candidate) beats(earlier candidate) bool {
	return c.bits < earlier.bits-earlier.bits/256
}

// bestStep lets plain planes and byte deltas tell which other steps are worth a
// try. If mayHalve, an element may turn out to be a stereo pair.
func (d *detector) bestStep(size int, mayHalve bool, f *effort) candidate {
	deltas := d.try(format.Layout{ElementSize: size, Step: format.ByteDelta})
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
	if raw.bits < deltas.bits+deltas.bits/32 {
		consider(format.Layout{ElementSize: size, Offset: raw.boundary, Step: format.Rotate})
	}
	if deltas.bits > raw.bits+raw.bits/32 {
		return best
	}

	numbers := format.Layout{ElementSize: size, Offset: deltas.boundary, Step: format.Delta}
	consider(numbers)
	if !f.refines {
		return best
	}
	other := numbers
	other.Stereo = true
	if size > 3 && mayHalve {
		other.ElementSize, other.Offset = size/2, numbers.Offset%(size/2)
	}
	if consider(other) {
		numbers = other
	}
	if best.layout == numbers {
		numbers.Step = format.SecondDelta
		consider(numbers)
	}
	// Which channel comes first is unknown, and the middle one should be green.
	colors := format.Layout{ElementSize: size, Step: format.ColorDelta}
	if colors.Valid() && best.bits > deltas.bits-deltas.bits/16 {
		for colors.Offset = range size {
			consider(colors)
		}
	}
	return best
}

// shortlist tries every layout, of the given element size unless that is 0, and
// returns the most promising few.
func (d *detector) shortlist(src []byte, elementSize int) []candidate {
	if len(src) < leastPlanes {
		return nil
	}
	d.size, d.sample = len(src), takeSample(&d.buffer, src)
	d.candidates = d.candidates[:0]
	for _, size := range elementSizes {
		if elementSize != 0 && size != elementSize {
			continue
		}
		for step := format.NoStep; step <= format.Rotate; step++ {
			offsets := size
			if step <= format.ByteDelta {
				offsets = 1 // these treat every byte alike
			}
			var best candidate
			for i := range 2 * offsets {
				if l := (format.Layout{ElementSize: size, Offset: i / 2, Step: step, Stereo: i%2 == 1}); l.Valid() {
					if c := d.try(l); best.bits == 0 || c.bits < best.bits {
						best = c
					}
				}
			}
			if best.bits != 0 {
				d.candidates = append(d.candidates, best)
			}
		}
	}
	slices.SortStableFunc(d.candidates, func(a, b candidate) int { return cmp.Compare(a.bits, b.bits) })
	return d.candidates[:min(len(d.candidates), 3)]
}

func (d *detector) try(l format.Layout) candidate {
	size, count := l.ElementSize, l.Elements(len(d.sample))
	filter.SplitPlanes(d.planes[:], d.sample[l.Offset:][:count*size], l)

	c := candidate{layout: l, bits: 16}
	var bits [8]int64
	for j := range size {
		bits[j] = partBits(d.planes[j*count:][:count], d.mask[:], d.size/size)
		c.bits += bits[j]
	}
	rise := func(j int) int64 { return bits[j] - bits[(j+size-1)%size] }
	for j := range size {
		if rise(j) > rise(c.boundary) {
			c.boundary = j
		}
	}
	return c
}
