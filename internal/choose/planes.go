package choose

import (
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/filter"
)

// elementSizes are the sizes of the elements that the planes filter takes.
var elementSizes = [...]int{1, 2, 3, 4, maxElement}

const maxElement = 8

// IsElementSize reports whether the planes filter takes elements of size bytes.
func IsElementSize(size int) bool { return slices.Contains(elementSizes[:], size) }

// maxChannels is the most interleaved channels that a step can tell apart.
const maxChannels = 4

// A roughLayout is what can be learnt of elements of one size before their offset and byte order
// are known, from the steps that treat every byte alike.
type roughLayout struct {
	byteDelta   format.Layout // with the best number of channels
	deltas, raw planeSizes    // with that step, and with none
}

// bidPlanes bids rough layouts for each size of element that the period allows, and then refines
// those that are near the best.
func (c *Chooser) bidPlanes() {
	if c.period.element == 0 {
		return
	}
	// No step reaches across a longer record.
	period := c.period.record
	if period > format.MaxDistance {
		period = c.period.element
	}
	roughs := make([]roughLayout, 0, len(elementSizes))
	for _, size := range slices.Backward(elementSizes[:]) {
		fits := size == 1 || period%size == 0 && period/size <= maxChannels || c.level.search == exhaustive
		if c.isKnown() {
			fits = size == period
		}
		if fits {
			roughs = append(roughs, c.bidRough(size, period))
		}
	}
	roughs = slices.DeleteFunc(roughs, func(r roughLayout) bool {
		return r.byteDelta.ElementSize == 1 || !c.mayWin(min(r.raw.sum(), r.deltas.sum()))
	})
	for i := range roughs {
		c.refine(&roughs[i])
	}
}

// bidRough bids elements of one size with no step, and with byte deltas at the likely distances.
func (c *Chooser) bidRough(size, period int) (r roughLayout) {
	l := format.Layout{ElementSize: size, Step: format.ByteDelta}
	r.byteDelta, r.deltas = l, c.bidLayout(l)
	if size == 1 {
		return r
	}
	for l.Skip++; l.Valid() && c.Kind == Anything; l.Skip++ {
		if l.Distance() == period || l.Distance() == c.period.element || c.level.search == exhaustive {
			if planes := c.bidLayout(l); planes.sum() < r.deltas.sum() {
				r.byteDelta, r.deltas = l, planes
			}
		}
	}
	r.raw = c.bidLayout(format.Layout{ElementSize: size})
	return r
}

// refine bids the steps that take an element as a whole: first those that settle its byte order,
// and then the rarer ones.
func (c *Chooser) refine(r *roughLayout) {
	l, size, raw, deltas := r.byteDelta, r.byteDelta.ElementSize, &r.raw, &r.deltas
	chosen, least := l, cost.Unfit
	for _, bigEndian := range c.byteOrders() {
		l.Step, l.BigEndian, l.Offset = format.Delta, bigEndian, c.offsetOf(deltas, size, bigEndian)
		if bits := c.bidLayout(l).sum(); bits < least {
			chosen, least = l, bits
		}
		if c.Kind != Integers && c.mayWin(raw.sum()) {
			c.bidLayout(format.Layout{ElementSize: size, Step: format.Rotate, BigEndian: bigEndian, Offset: c.offsetOf(raw, size, bigEndian)})
		}
	}
	if c.level.search < refined {
		return
	}
	if chosen.Step = format.SecondDelta; least < raw.sum() {
		c.bidLayout(chosen)
	}
	if c.Options.Format >= format.Version2 && c.mayWin(raw.sum()) {
		c.bidLayout(c.centered(chosen))
	}
	// Which color comes first is unknown, and the middle one should be green.
	if colors := (format.Layout{ElementSize: size, Step: format.ColorDelta}); colors.Valid() && deltas.sum() < raw.sum() {
		for colors.Offset = range c.offsets(size) {
			c.bidLayout(colors)
		}
	}
}

// byteOrders returns the values that BigEndian may have in a planes content.
func (c *Chooser) byteOrders() []bool {
	if c.Kind == Integers || c.Options.Format < format.Version2 {
		return bothOrders[:1]
	}
	return bothOrders[:]
}

var bothOrders = [...]bool{false, true}

// offsets returns at how many offsets elements of a size may start.
func (c *Chooser) offsets(size int) int {
	if c.Kind == Anything {
		return size
	}
	return 1
}

// offsetOf returns where elements start, given their planes at offset 0. The bytes of a number
// get quieter towards its top, so the planes jump by most between one number and the next.
func (c *Chooser) offsetOf(planes *planeSizes, size int, bigEndian bool) (offset int) {
	most := -cost.Unfit
	for j := range c.offsets(size) {
		jump := planes[j] - planes[(j+size-1)%size]
		if bigEndian {
			jump = -jump
		}
		if jump > most {
			offset, most = j, jump
		}
	}
	return offset
}

// centered returns a layout of l's elements that is centered on the median of a few.
func (c *Chooser) centered(l format.Layout) format.Layout {
	s := c.sample(l.Offset, l.ElementSize)
	// Numbers may be signed or not, so they are ordered by their distance from the first.
	var few [15]int64
	origin, unused := s.element(0, l.BigEndian), 64-8*s.size
	for i := range few {
		few[i] = int64((s.element(i*s.len()/len(few), l.BigEndian) - origin) << unused)
	}
	slices.Sort(few[:])
	l.Step, l.Skip, l.Centered, l.Center = format.NoStep, 0, true, (origin<<unused+uint64(few[len(few)/2]))>>unused
	return l
}

func (s sample) len() int { return len(s.data) / s.size }

// element returns the bits of the ith element of the sample.
func (s sample) element(i int, bigEndian bool) (bits uint64) {
	for j, b := range s.data[i*s.size:][:s.size] {
		if bigEndian {
			j = s.size - 1 - j
		}
		bits |= uint64(b) << (8 * j)
	}
	return bits
}

// planeSizes has the estimate for each plane.
type planeSizes [maxElement]cost.Bits

func (p planeSizes) sum() (total cost.Bits) {
	for _, bits := range p {
		total += bits
	}
	return total
}

// bidLayout bids a layout that has no rows, and returns the sizes of its planes.
func (c *Chooser) bidLayout(l format.Layout) planeSizes {
	planes := c.estimatePlanes(c.sample(l.Offset, l.ElementSize), l)
	size := planes.sum()
	c.bid(Plan{Method: format.Planes, Layout: l, Size: size})
	if l.Step != format.NoStep && l.Step != format.Rotate && (c.along.ElementSize == 0 || size < c.alongSize) {
		c.along, c.alongSize = l, size
	}
	return planes
}

// estimatePlanes estimates the planes of the array that s stands for. If l has rows, s.data
// is two of them, and the second is the sample.
func (c *Chooser) estimatePlanes(s sample, l format.Layout) (planes planeSizes) {
	filter.SplitPlanes(c.planes[:], s.data, l)
	count := s.len()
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
		plane := c.planes[j*count+l.Row : (j+1)*count]
		if lead > 0 {
			for run := range s.runs {
				copy(plane[run*(length-lead):], plane[run*length+lead:(run+1)*length])
			}
			plane = plane[:s.runs*(length-lead)]
		}
		planes[j] = c.Estimate(plane, s.count).Least()
	}
	return planes
}

// estimateIntegers estimates a sample of integers by the best of a few steps.
func (c *Chooser) estimateIntegers(s sample, bigEndian bool) cost.Bits {
	least := cost.Unfit
	for _, step := range [...]format.Step{format.NoStep, format.Delta, format.SecondDelta} {
		bits := c.estimatePlanes(s, format.Layout{ElementSize: s.size, Step: step, BigEndian: bigEndian}).sum()
		if bits >= least {
			break
		}
		least = bits
	}
	return least
}
