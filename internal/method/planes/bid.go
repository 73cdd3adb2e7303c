package planes

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
)

// maxChannels is the most interleaved channels that a step can tell apart.
const maxChannels = 4

// A roughLayout is what can be learnt of elements of one size before their offset and byte order
// are known, from the steps that treat every byte alike.
type roughLayout struct {
	byteDelta   Layout // with the best number of channels
	deltas, raw Sizes  // with that step, and with none
}

// Bid bids rough layouts for each size of element that the period allows, and then refines
// those that are near the best.
func (Filter) Bid(r *method.Ranking) {
	if r.Period.Element == 0 {
		return
	}
	// No step reaches across a longer record.
	period := r.Period.Record
	if period > maxDistance {
		period = r.Period.Element
	}
	roughs := make([]roughLayout, 0, len(method.ElementSizes))
	for _, size := range slices.Backward(method.ElementSizes[:]) {
		fits := size == 1 || period%size == 0 && period/size <= maxChannels || r.Options.Search == method.Exhaustive
		if r.IsKnown() {
			fits = size == period
		}
		if fits {
			roughs = append(roughs, bidRough(r, size, period))
		}
	}
	roughs = slices.DeleteFunc(roughs, func(rough roughLayout) bool {
		return rough.byteDelta.ElementSize == 1 || !r.MayWin(min(rough.raw.Sum(), rough.deltas.Sum()))
	})
	for i := range roughs {
		refine(r, &roughs[i])
	}
}

// bidRough bids elements of one size with no step, and with byte deltas at the likely distances.
func bidRough(r *method.Ranking, size, period int) (rough roughLayout) {
	l := Layout{ElementSize: size, Step: ByteDelta}
	rough.byteDelta, rough.deltas = l, bidLayout(r, l)
	if size == 1 {
		return rough
	}
	for l.Skip++; l.Valid() && r.Kind == method.Anything; l.Skip++ {
		if l.Distance() == period || l.Distance() == r.Period.Element || r.Options.Search == method.Exhaustive {
			planes := bidLayout(r, l)
			if planes.Sum() < rough.deltas.Sum() {
				rough.byteDelta, rough.deltas = l, planes
			}
		}
	}
	rough.raw = bidLayout(r, Layout{ElementSize: size})
	return rough
}

// refine bids the steps that take an element as a whole: first those that settle its byte order,
// and then the rarer ones.
func refine(r *method.Ranking, rough *roughLayout) {
	l, size, raw, deltas := rough.byteDelta, rough.byteDelta.ElementSize, &rough.raw, &rough.deltas
	chosen, least := l, cost.Unfit
	for _, bigEndian := range byteOrders(r) {
		l.Step, l.BigEndian, l.Offset = Delta, bigEndian, offsetOf(r, deltas, size, bigEndian)
		bits := bidLayout(r, l).Sum()
		if bits < least {
			chosen, least = l, bits
		}
		if r.Kind != method.Integers && r.MayWin(raw.Sum()) {
			bidLayout(r, Layout{ElementSize: size, Step: Rotate, BigEndian: bigEndian, Offset: offsetOf(r, raw, size, bigEndian)})
		}
	}
	if r.Options.Search < method.Refined {
		return
	}
	chosen.Step = SecondDelta
	if least < raw.Sum() {
		bidLayout(r, chosen)
	}
	if r.MayWin(raw.Sum()) {
		bidLayout(r, centered(r, chosen))
	}
	// Which color comes first is unknown, and the middle one should be green.
	if colors := (Layout{ElementSize: size, Step: ColorDelta}); colors.Valid() && deltas.Sum() < raw.Sum() {
		for colors.Offset = range r.Offsets(size) {
			bidLayout(r, colors)
		}
	}
}

// byteOrders returns the values that BigEndian may have in a planes content.
func byteOrders(r *method.Ranking) []bool {
	if r.Kind == method.Integers {
		return method.BothOrders[:1]
	}
	return method.BothOrders[:]
}

// offsetOf returns where elements start, given their planes at offset 0. The bytes of a number
// get quieter towards its top, so the planes jump by most between one number and the next.
func offsetOf(r *method.Ranking, planes *Sizes, size int, bigEndian bool) (offset int) {
	most := -cost.Unfit
	for j := range r.Offsets(size) {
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
func centered(r *method.Ranking, l Layout) Layout {
	s := r.Sample(l.Offset, l.ElementSize)
	// Numbers may be signed or not, so they are ordered by their distance from the first.
	var few [15]int64
	origin, unused := s.Element(0, l.BigEndian), 64-8*s.Size
	for i := range few {
		few[i] = int64((s.Element(i*s.Len()/len(few), l.BigEndian) - origin) << unused)
	}
	slices.Sort(few[:])
	l.Step, l.Skip, l.Centered, l.Center = NoStep, 0, true, (origin<<unused+uint64(few[len(few)/2]))>>unused
	return l
}

// Sizes has the estimate for each plane.
type Sizes [method.MaxElement]cost.Bits

// Sum returns the estimate for all the planes.
func (p Sizes) Sum() (total cost.Bits) {
	for _, bits := range p {
		total += bits
	}
	return total
}

// bidLayout bids a layout that has no rows, and returns the sizes of its planes.
func bidLayout(r *method.Ranking, l Layout) Sizes {
	planes := Estimate(r, r.Sample(l.Offset, l.ElementSize), l)
	p := l.Plan(planes.Sum())
	r.Bid(p)
	if p.Predicts && (r.Along.Method == nil || p.Size < r.Along.Size) {
		r.Along = p
	}
	return planes
}

// Estimate estimates the planes of the array that s stands for. If l has rows, s.Data
// is two of them, and the second is the sample.
func Estimate(r *method.Ranking, s method.Sample, l Layout) (planes Sizes) {
	Split(r.Planes[:], s.Data, l)
	count := s.Len()
	length := (count - l.Row) / s.Runs

	// The first differences in a run are from the run before, and are left out.
	lead := 0
	switch l.Step {
	case ByteDelta, ColorDelta, Delta:
		lead = l.Skip + 1
	case SecondDelta:
		lead = 2 * (l.Skip + 1)
	}
	for j := range s.Size {
		plane := r.Planes[j*count+l.Row : (j+1)*count]
		if lead > 0 {
			for run := range s.Runs {
				copy(plane[run*(length-lead):], plane[run*length+lead:(run+1)*length])
			}
			plane = plane[:s.Runs*(length-lead)]
		}
		planes[j] = r.Estimate(plane, s.Count).Least()
	}
	return planes
}

// EstimateIntegers estimates a sample of integers by the best of a few steps.
func EstimateIntegers(r *method.Ranking, s method.Sample, bigEndian bool) cost.Bits {
	least := cost.Unfit
	for _, step := range [...]Step{NoStep, Delta, SecondDelta} {
		bits := Estimate(r, s, Layout{ElementSize: s.Size, Step: step, BigEndian: bigEndian}).Sum()
		if bits >= least {
			break
		}
		least = bits
	}
	return least
}

// MayGain reports whether the bytes of an array are clearly cheaper as differences. Those of a bright image are,
// though they can pass for text.
func MayGain(r *method.Ranking) bool {
	return Estimate(r, r.Sample(0, 1), Layout{ElementSize: 1, Step: ByteDelta}).Sum() < r.Bytes.Least().Times(90*cost.Percent)
}
