package decimals

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/planes"
)

// Bid bids floats as integers, at the offset and byte order at which most are decimals.
func (Filter) Bid(r *method.Ranking) {
	for _, size := range method.NumberSizes {
		if !r.MayHaveNumbers(size) {
			continue
		}
		best, most := method.Numbers{}, 0
		for offset := range r.Offsets(size) {
			s := r.Sample(offset, size)
			for _, bigEndian := range method.BothOrders {
				if found := Count(s, bigEndian); found > most {
					best, most = method.Numbers{ElementSize: size, Offset: offset, BigEndian: bigEndian}, found
				}
			}
		}
		if most > 0 {
			places, bits := Estimate(r, r.Sample(best.Offset, size), best)
			p := method.NewPlan(Info, header{Numbers: best, places: places}, bits)
			p.Predicts = true
			r.Bid(p)
		}
	}
}

// Count returns how many of a few floats of the sample are decimals other than zero. It
// returns 0 if more are exceptions than the format could allow.
func Count(s method.Sample, bigEndian bool) (found int) {
	const probes, mostMisses = 16, 3
	for i, misses := 0, 0; i < probes; i++ {
		float := s.Element(i*s.Len()/probes, bigEndian)
		if _, ok := placesOf(float, s.Size); !ok {
			misses++
			if misses > mostMisses {
				return 0
			}
		} else if float != 0 {
			found++
		}
	}
	return found
}

// Estimate chooses the number of places for a sample of floats, and estimates the size.
func Estimate(r *method.Ranking, s method.Sample, n method.Numbers) (places int, size cost.Bits) {
	const probes = 96
	var needing [maxPlaces + 1]int
	for i := range probes {
		if places, ok := placesOf(s.Element(i*s.Len()/probes, n.BigEndian), s.Size); ok {
			needing[places]++
		}
	}
	// A place costs each float 10/3 bits. An exception costs about twice its size, since it
	// disturbs the differences too.
	left, least := probes, cost.Unfit
	for p, count := range needing {
		left -= count
		if bits := cost.Bits(p*probes*10/3) + 2*cost.Bytes(left*s.Size); left <= probes/8 && bits < least {
			places, least = p, bits
		}
	}
	if least == cost.Unfit {
		return 0, cost.Unfit
	}
	h := header{Numbers: n, places: places}
	exceptions, ok := split(r.Converted[:], r.Planes[:0:h.maxExceptions(len(s.Data))*s.Size], s.Data, h)
	if !ok {
		return 0, cost.Unfit
	}
	s.Data = r.Converted[:len(s.Data)]
	return places, cost.Bytes(len(exceptions)).Scaled(s.Count, s.Len()) + planes.EstimateIntegers(r, s, false)
}
