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

// A periods is what the autocorrelation says of a block.
type periods struct {
	// element is the shortest period that explains the troughs, or 1 if there are none.
	element int
	// record is the lag at which bytes are most alike: element, or one that is clearly better.
	record int
	// smooth is whether bytes an element apart are more alike than those many elements apart.
	// smoothBytes is the same for single bytes.
	smooth, smoothBytes bool
}

// measurePeriods takes at least minArray bytes.
func measurePeriods(src []byte) periods {
	const patternSize = 128
	var sums [nearLags]uint16
	runs := min(max(len(src)>>11, 4), 16)
	addDistances(sums[:], src, runs, patternSize)
	distance := func(lag int) int { return int(sums[lag-1]) }

	// A period is judged by the mean over its multiples, in which chance has less say.
	p := periods{element: 1}
	overall := sum(sums[:]) / nearLags
	chance := chanceOf(overall)
	mean, least := 0, math.MaxInt
	for period := 1; period <= nearLags; period++ {
		total, multiples := 0, 0
		for lag := period; lag <= nearLags; lag += period {
			total, multiples = total+distance(lag), multiples+1
		}
		m := int(uint32(total) / uint32(multiples))
		if bound := m + chance*inverseRoots[multiples]>>8 + min(period-1, 1)*m/128; bound < least {
			p.element, mean, least = period, m, bound
		}
	}
	p.smooth = distance(p.element)+chanceOf(mean)/2 < mean
	p.smoothBytes = distance(1)+chance/2 < overall

	p.record = p.element
	for lag := 2 * p.element; lag <= nearLags; lag += p.element {
		if clearlyBelow(distance(lag), distance(p.record)) {
			p.record = lag
		}
	}
	if len(src) >= minRecords*format.MaxRecordSize {
		p.record = farRecord(src, p.record)
	}
	return p
}

// farRecord returns a lag past nearLags if one is much better than near, or else near.
func farRecord(src []byte, near int) int {
	var sums [format.MaxRecordSize]uint16
	addDistances(sums[:], src, 4, format.MaxRecordSize)
	least := int(slices.Min(sums[nearLags:]))
	// The best lag may be a multiple of the true one.
	good := least + chanceOf(least)/2
	lag := nearLags + 1 + slices.IndexFunc(sums[nearLags:], func(d uint16) bool { return int(d) <= good })
	// Runs make neighbours alike in lines of text, but a line stands out from shorter lags.
	standsOut := near == 1 && clearlyBelow(least, int(min(sums[lag/2], sums[lag-8])))
	if !standsOut && !clearlyBelow(least, int(slices.Min(sums[:nearLags]))) {
		return near
	}
	return lag
}

// addDistances adds to sums[i] the distance at lag i+1 of each of several runs of src.
func addDistances(sums []uint16, src []byte, runs, length int) {
	p := samplingOf(len(src)-len(sums), runs, length)
	var buffer [3 * format.MaxRecordSize]byte
	length = min(p.length, len(buffer)-len(sums)) &^ 7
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

func clearlyBelow(distance, other int) bool { return distance+chanceOf(other)+other/16 < other }

// inverseRoots[n] is 256/√n.
var inverseRoots = func() (roots [nearLags + 1]int) {
	for n := 1; n < len(roots); n++ {
		roots[n] = int(256 / math.Sqrt(float64(n)))
	}
	return roots
}()

func sum[T uint16 | int64](values []T) (total int) {
	for _, v := range values {
		total += int(v)
	}
	return total
}
