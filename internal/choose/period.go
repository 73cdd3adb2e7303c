package choose

import (
	"encoding/binary"
	"math"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/filter"
)

// A period is the sizes of what an array is made of. Both are 0 if it has no numbers.
type period struct {
	// element is the size of the numbers, or of a few channels of them, or 1 if none shows.
	element int
	// record is the lag at which bytes are most alike. It is a multiple of element.
	record int
}

// findPeriod returns what is known of the array's period, or else measures it.
func (c *Chooser) findPeriod() period {
	switch given := c.Options.ElementSize; {
	case c.Kind != Anything:
		return period{c.Element, c.Element}
	case c.Depth > 0 && c.level.search < tables:
		return period{}
	case c.Depth == 0 && given != 0:
		return period{given, given}
	case c.isShortInput() && isText(c.Data):
		return period{}
	}
	return measurePeriod(c.Data)
}

// isKnown reports whether the array's period is a single number, by its kind or by the user's word.
func (c *Chooser) isKnown() bool {
	return c.Kind != Anything || c.Depth == 0 && IsElementSize(c.Options.ElementSize)
}

const (
	// nearLags is how many lags are measured in an array too short for longer records.
	nearLags = filter.ShiftGroup
	// A longer record must beat a shorter one by chance and by one part in longerLead. Its columns
	// are more and shorter.
	longerLead = 16
	// Up to maxPatterns runs of patternSize bytes are compared with the bytes after them: one
	// for every patternSpacing bytes.
	patternSize, maxPatterns, patternSpacing = 128, 12, 2 << 10
)

// elementPeriods are the values that period.element may take.
var elementPeriods = [...]int{2, 3, 4, 6, 8, 12, 16}

// measurePeriod counts, for each lag, the bits in which sampled bytes differ from those that
// lag further on. Elements and records show as troughs in these distances.
func measurePeriod(src []byte) period {
	var buffer [format.MaxRecordSize]uint16
	distances := buffer[:min(max(len(src)/minRecords/nearLags, 1)*nearLags, len(buffer))]
	addDistances(distances, src)
	distance := func(lag int) int { return int(distances[lag-1]) }

	// An element is judged by the mean over its multiples, in which chance has less say.
	meanOver := func(element int) (mean, chance int) {
		multiples := nearLags / element
		for i := range multiples {
			mean += distance((i + 1) * element)
		}
		mean /= multiples
		return mean, chanceOf(mean / multiples)
	}
	p := period{element: 1}
	mean, chance := meanOver(1)
	least := mean + chance
	for _, element := range elementPeriods {
		if mean, chance := meanOver(element); mean+chance < least {
			p.element, least = element, mean+chance
		}
	}

	// The multiples of a record are as good as it is, so a longer one must be clearly better.
	p.record = p.element
	for lag := p.record + 1; lag <= len(distances); lag++ {
		rival := distance(p.record)
		if p.record == 1 {
			// Runs make neighbours alike in lines of text. But a line's length stands out from half
			// of it, and from a lag that is a sixteenth shorter.
			rival = min(distance(lag/2), distance(lag-1-lag/16))
		}
		// The first test spares most of the square roots.
		if distance(lag) < rival && distance(lag) < rival-chanceOf(rival)-rival/longerLead {
			p.record = lag
		}
	}
	for p.record%p.element != 0 {
		p.element--
	}
	return p
}

// addDistances adds to sums[i] the distance at lag i+1. Bytes are compared in Gray code, in
// which close values, -1 and 0 among them, differ in few bits.
func addDistances(sums []uint16, src []byte) {
	var buffer [minRuns*patternSize + format.MaxRecordSize]byte
	s := cost.Spread(len(src)-len(sums), min(max(len(src)/patternSpacing, minRuns), maxPatterns), patternSize)
	length := min(s.Length, minRuns*patternSize) &^ 7
	coded := buffer[:length+len(sums)]
	for run := range s.Runs {
		from := src[s.Start(run):][:len(coded)]
		for to := coded; len(to) >= 8 && len(from) >= 8; to, from = to[8:], from[8:] {
			word := binary.LittleEndian.Uint64(from)
			binary.LittleEndian.PutUint64(to, word^word>>1&0x7f7f7f7f7f7f7f7f)
		}
		filter.AddDistances(sums, coded[:length], coded[1:])
	}
}

// chanceOf returns by how much two counts of about this size seldom differ by chance. What is
// counted comes in groups, so that is several times the square root.
func chanceOf(count int) int {
	const deviations = 5
	return int(deviations * math.Sqrt(float64(count)))
}

// isText reports whether the start of src has no control bytes but white space.
func isText(src []byte) bool {
	for _, b := range src[:min(len(src), patternSize)] {
		if b < ' ' && (b < '\t' || b > '\r') {
			return false
		}
	}
	return true
}
