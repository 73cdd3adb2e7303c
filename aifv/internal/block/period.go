package block

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// The autocorrelation of a block is measured as the number of bits in which sampled bytes,
// in Gray code, differ from those a lag further on. Elements and records show as troughs at their size.

// nearLags is how many lags are measured in every block. Longer ones, up to
// format.MaxRecordSize, are measured in a smaller sample, and only in long blocks.
const nearLags = filter.ShiftGroup

// patternSize is the length of each run that is compared with the bytes after it.
const patternSize = 128

// A periods is what the autocorrelation says of a block.
type periods struct {
	// element is the size of the elements or of a few channels of them, or 1 if none shows.
	element int
	// record is the lag at which bytes are most alike: element, or a multiple of it that is
	// clearly better.
	record int
	// smooth is whether bytes an element apart are more alike than those many elements apart.
	// smoothBytes is the same for single bytes.
	smooth, smoothBytes bool
	// contrast is the percentage by which the record's distance is under that of most lags.
	contrast int
}

// elementPeriods are the values that periods.element may take, each with 256/√m for the m
// multiples that it has among the near lags.
var elementPeriods = [...]struct{ period, weight int }{{2, 45}, {3, 56}, {4, 64}, {6, 81}, {8, 91}, {12, 114}, {16, 128}}

// measurePeriods takes at least minArray bytes.
func measurePeriods(src []byte) periods {
	var sums [nearLags]uint16
	runs := min(max(len(src)>>11, 4), 12)
	addDistances(sums[:], src, runs)
	distance := func(lag int) int { return int(sums[lag-1]) }

	// A period is judged by the mean over its multiples, in which chance has less say.
	overall := sum(sums[:]) / nearLags
	chance := chanceOf(overall)
	p := periods{element: 1, smoothBytes: distance(1)+chance/2 < overall}
	mean, least := overall, overall+chance/8
	for _, e := range &elementPeriods {
		total, multiples := 0, uint32(0)
		for lag := e.period; lag <= nearLags; lag += e.period {
			total, multiples = total+distance(lag), multiples+1
		}
		m := int(uint32(total) / multiples)
		if bound := m + m/128 + chance*e.weight>>8; bound < least {
			p.element, mean, least = e.period, m, bound
		}
	}
	p.smooth = distance(p.element)+chanceOf(mean)/2 < mean

	// A few channels are likely, so they need less evidence than other records.
	p.record = p.element
	for lag := 2 * p.element; lag <= min(4*p.element, format.MaxDistance); lag += p.element {
		if distance(lag) < distance(p.record)-chanceOf(distance(lag))*3/4 {
			p.record = lag
		}
	}
	for lag, limit := p.record+1, clearlyBelow(distance(p.record)); lag <= nearLags; lag++ {
		if distance(lag) < limit {
			p.record, limit = lag, clearlyBelow(distance(lag))
		}
	}
	p.contrast = 100 - 100*distance(p.record)/(overall+1)
	// Bytes that differ in under half a bit code too fast to afford a longer search.
	if len(src) >= minRecords*format.MaxRecordSize && 2*overall > runs*patternSize {
		p.findFarRecord(src)
	}
	if p.record%p.element != 0 {
		p.element, p.smooth = gcd(p.element, p.record), false
	}
	return p
}

// findFarRecord makes the record a lag past nearLags, if one is much better.
func (p *periods) findFarRecord(src []byte) {
	var sums [format.MaxRecordSize]uint16
	far := sums[nearLags:]
	// Half of the sample is enough to show that most blocks have none.
	for half := range 2 {
		addDistances(sums[:], src[half*patternSize:], 4)
		least, rival := int(slices.Min(far)), int(slices.Min(sums[:nearLags]))
		// The best lag may be a multiple of the true one.
		good := least + chanceOf(least)/2
		lag := nearLags + 1 + slices.IndexFunc(far, func(d uint16) bool { return int(d) <= good })
		if p.record == 1 {
			// Runs make neighbours alike in lines of text, but a line stands out from shorter lags.
			rival = int(min(sums[lag/2], sums[lag-8]))
		}
		if least >= rival-chanceOf(rival)/2 {
			return
		}
		if half == 1 && least < clearlyBelow(rival) {
			p.record, p.contrast = lag, 100-100*least/(sum(far)/len(far)+1)
		}
	}
}

// addDistances adds to sums[i] the distance at lag i+1 of each of several runs of src.
func addDistances(sums []uint16, src []byte, runs int) {
	var buffer [4*patternSize + format.MaxRecordSize]byte
	p := samplingOf(len(src)-len(sums), runs, patternSize)
	length := min(p.length, 4*patternSize) &^ 7
	coded := buffer[:length+len(sums)]
	for run := range p.runs {
		from := src[p.start(run):][:len(coded)]
		for to := coded; len(to) >= 8 && len(from) >= 8; to, from = to[8:], from[8:] {
			binary.LittleEndian.PutUint64(to, grayCode(binary.LittleEndian.Uint64(from)))
		}
		filter.AddDistances(sums, coded[:length], coded[1:])
	}
}

// bitDistance returns in how many bits the first size bytes of src, a multiple of 8, differ
// from those a lag further on.
func bitDistance(src []byte, lag, size int) (distance int) {
	later := src[lag : lag+size]
	for src = src[:size]; len(src) >= 8 && len(later) >= 8; src, later = src[8:], later[8:] {
		distance += bits.OnesCount64(grayCode(binary.LittleEndian.Uint64(src) ^ binary.LittleEndian.Uint64(later)))
	}
	return distance
}

// grayCode codes each byte of word so that close values, -1 and 0 among them, differ in few bits.
func grayCode(word uint64) uint64 { return word ^ word>>1&0x7f7f7f7f7f7f7f7f }

// chanceOf returns by how much two distances of about this size seldom differ by chance.
// Bits differ in groups, so their standard deviation is over the square root.
func chanceOf(distance int) int { return int(5 * math.Sqrt(float64(distance))) }

// clearlyBelow returns the limit under which a distance is better than this one.
func clearlyBelow(distance int) int { return distance - chanceOf(distance) - distance/16 }
