package block

import (
	"math"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// guessDecimals improves best with Decimals.
func (d *detector) guessDecimals(best *guess, s shape) {
	for size := 8; size >= 4; size /= 2 {
		if s.element%size != 0 {
			continue
		}
		if n, ok := d.findDecimals(size, s); ok {
			floats := d.sampling.take(d.elements[:], d.src[n.Offset:], size)
			if places, bits, ok := d.decimalBits(floats, n); ok {
				d.consider(best, recipe{method: format.Decimals, numbers: n, places: places}, bits)
				return
			}
		}
		if s.isOneElement() {
			return
		}
	}
}

// findDecimals returns the offset and byte order at which a few floats are decimals.
func (d *detector) findDecimals(size int, s shape) (n format.Numbers, ok bool) {
	most := 0
	for offset, bigEndian := range s.placements(size, true) {
		c := format.Numbers{ElementSize: size, Offset: offset, BigEndian: bigEndian}
		if found := countDecimals(d.src[c.Offset:], size, c); found > most {
			n, most = c, found
		}
	}
	return n, most > 0
}

// countDecimals returns how many of a few floats, which are stride bytes apart, are
// decimals other than zero. It returns 0 if several are not decimals.
func countDecimals(src []byte, stride int, n format.Numbers) (found int) {
	const probes, mostMisses = 16, 3
	r, misses := readerOf(n.ElementSize, n.BigEndian), 0
	for i := range probes {
		float := r.at(src, scatter(i, (len(src)-8)/stride)*stride) >> r.shift
		if _, ok := filter.DecimalPlaces(float, n.ElementSize); !ok {
			if misses++; misses > mostMisses {
				return 0
			}
		} else if float != 0 {
			found++
		}
	}
	return found
}

// decimalBits chooses the number of places for a sample of floats, and estimates the size.
func (d *detector) decimalBits(s sample, n format.Numbers) (places int, bits int64, ok bool) {
	const probes = 96
	count := len(s.data) / s.size
	var needing [format.MaxPlaces + 1]int
	r := readerOf(s.size, n.BigEndian)
	for i := range probes {
		if places, ok := filter.DecimalPlaces(r.at(s.data, i*(count-1)/probes*s.size)>>r.shift, s.size); ok {
			needing[places]++
		}
	}
	// A place costs each float 3.3 bits. An exception costs about twice its size, since it
	// disturbs the differences too.
	left, least := probes, math.MaxInt
	for p, n := range needing {
		if left -= n; left <= probes/10 && p*probes*10/3+left*16*s.size < least {
			places, least = p, p*probes*10/3+left*16*s.size
		}
	}
	if least == math.MaxInt {
		return 0, 0, false
	}

	h := format.DecimalsHeader{Numbers: n, Places: places}
	exceptions, ok := filter.SplitDecimals(d.converted[:], d.planes[:0:count/10*s.size], s.data, h)
	if !ok {
		return 0, 0, false
	}
	bits = 8 * int64(len(exceptions)) * int64(s.count) / int64(count)
	s.data = d.converted[:len(s.data)]
	return places, bits + d.integerBits(s), true
}
