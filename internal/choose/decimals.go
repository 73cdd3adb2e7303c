package choose

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/filter"
)

// numberSizes are the sizes of the elements of Decimals and Values.
var numberSizes = [...]int{8, 4}

// mayHaveNumbers reports whether the array may be a Decimals or Values content of such elements.
func (c *Chooser) mayHaveNumbers(size int) bool {
	return c.hasTables() && c.Kind != Integers && c.period.element != 0 && c.period.element%size == 0 &&
		(size == c.period.element || !c.isKnown())
}

// bidDecimals bids floats as integers, at the offset and byte order at which most are decimals.
func (c *Chooser) bidDecimals() {
	for _, size := range numberSizes {
		if !c.mayHaveNumbers(size) {
			continue
		}
		best, most := format.Numbers{}, 0
		for offset := range c.offsets(size) {
			s := c.sample(offset, size)
			for _, bigEndian := range bothOrders {
				if found := countDecimals(s, bigEndian); found > most {
					best, most = format.Numbers{ElementSize: size, Offset: offset, BigEndian: bigEndian}, found
				}
			}
		}
		if most > 0 {
			places, bits := c.estimateDecimals(c.sample(best.Offset, size), best)
			c.bid(Plan{Method: format.Decimals, Numbers: best, Places: places, Size: bits})
		}
	}
}

// countDecimals returns how many of a few floats of the sample are decimals other than zero. It
// returns 0 if more are exceptions than the format could allow.
func countDecimals(s sample, bigEndian bool) (found int) {
	const probes, mostMisses = 16, 3
	for i, misses := 0, 0; i < probes; i++ {
		float := s.element(i*s.len()/probes, bigEndian)
		if _, ok := filter.DecimalPlaces(float, s.size); !ok {
			if misses++; misses > mostMisses {
				return 0
			}
		} else if float != 0 {
			found++
		}
	}
	return found
}

// estimateDecimals chooses the number of places for a sample of floats, and estimates the size.
func (c *Chooser) estimateDecimals(s sample, n format.Numbers) (places int, size cost.Bits) {
	const probes = 96
	var needing [format.MaxPlaces + 1]int
	for i := range probes {
		if places, ok := filter.DecimalPlaces(s.element(i*s.len()/probes, n.BigEndian), s.size); ok {
			needing[places]++
		}
	}
	// A place costs each float 10/3 bits. An exception costs about twice its size, since it
	// disturbs the differences too.
	left, least := probes, cost.Unfit
	for p, count := range needing {
		left -= count
		if bits := cost.Bits(p*probes*10/3) + 2*cost.Bytes(left*s.size); left <= probes/8 && bits < least {
			places, least = p, bits
		}
	}
	if least == cost.Unfit {
		return 0, cost.Unfit
	}
	h := format.DecimalsHeader{Numbers: n, Places: places}
	exceptions, ok := filter.SplitDecimals(c.converted[:], c.planes[:0:h.MaxExceptions(len(s.data))*s.size], s.data, h)
	if !ok {
		return 0, cost.Unfit
	}
	s.data = c.converted[:len(s.data)]
	return places, cost.Bytes(len(exceptions)).Scaled(s.count, s.len()) + c.estimateIntegers(s, false)
}
