package content

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/planes"
)

// findPeriod returns what is known of the array's period, or else measures it.
func findPeriod(r *method.Ranking) method.Period {
	switch given := r.Options.ElementSize; {
	case r.Kind != method.Anything:
		return method.Period{Element: r.Element, Record: r.Element}
	case r.Depth > 0 && r.Options.Search < method.Tables:
		return method.Period{}
	case r.Depth == 0 && given != 0:
		return method.Period{Element: given, Record: given}
	// An image can pass for text, but has no byte as common as the space.
	case r.IsShortInput() && r.IsText && r.Bytes.Top > r.Bytes.Total/16:
		return method.Period{}
	}
	p := measurePeriod(r.Data)
	if r.IsText && p.Record == 1 && !hasEvenLines(r.Data) && !planes.MayGain(r) {
		return method.Period{}
	}
	return p
}

// hasEvenLines reports whether a part of a text has lines of one length, which the period of the whole would not show.
func hasEvenLines(text []byte) bool {
	const places, needed, lines = 8, 2, 8
	at, found := cost.Spread(len(text), places, (lines+1)*method.MaxRecord), 0
	for run := range at.Runs {
		_, rest, _ := bytes.Cut(text[at.Start(run):][:at.Length], []byte{'\n'})
		length, even := bytes.IndexByte(rest, '\n')+1, 0
		for length > 1 && even < lines && bytes.IndexByte(rest, '\n')+1 == length {
			rest, even = rest[length:], even+1
		}
		found += even / lines
	}
	return found >= needed
}

const (
	// nearLags is how many lags are measured in an array too short for longer records.
	nearLags = cost.ShiftGroup
	// A longer record must beat a shorter one by chance and by one part in longerLead. Its columns
	// are more and shorter.
	longerLead = 16
	// Up to maxPatterns runs of patternSize bytes are compared with the bytes after them: one
	// for every patternSpacing bytes.
	patternSize, maxPatterns, patternSpacing = 128, 12, 2 << 10
)

// elementPeriods are the values that period.Element may take.
var elementPeriods = [...]int{2, 3, 4, 6, 8, 12, 16}

// measurePeriod counts, for each lag, the bits in which sampled bytes differ from those that
// lag further on. Elements and records show as troughs in these distances.
func measurePeriod(src []byte) method.Period {
	var buffer [method.MaxRecord]uint16
	distances := buffer[:min(max(len(src)/method.MinRecords/nearLags, 1)*nearLags, len(buffer))]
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
	p := method.Period{Element: 1}
	mean, chance := meanOver(1)
	least := mean + chance
	for _, element := range elementPeriods {
		if mean, chance := meanOver(element); mean+chance < least {
			p.Element, least = element, mean+chance
		}
	}

	// The multiples of a record are as good as it is, so a longer one must be clearly better.
	p.Record = p.Element
	for lag := p.Record + 1; lag <= len(distances); lag++ {
		rival := distance(p.Record)
		if p.Record == 1 {
			// Runs make neighbours alike in lines of text. But a line's length stands out from half
			// of it, and from a lag that is a sixteenth shorter.
			rival = min(distance(lag/2), distance(lag-1-lag/16))
		}
		// The first test spares most of the square roots.
		if distance(lag) < rival && distance(lag) < rival-chanceOf(rival)-rival/longerLead {
			p.Record = lag
		}
	}
	for p.Record%p.Element != 0 {
		p.Element--
	}
	return p
}

// addDistances adds to sums[i] the distance at lag i+1. Bytes are compared in Gray code, in
// which close values, -1 and 0 among them, differ in few bits.
func addDistances(sums []uint16, src []byte) {
	var buffer [method.MinRuns*patternSize + method.MaxRecord]byte
	s := cost.Spread(len(src)-len(sums), min(max(len(src)/patternSpacing, method.MinRuns), maxPatterns), patternSize)
	length := min(s.Length, method.MinRuns*patternSize) &^ 7
	coded := buffer[:length+len(sums)]
	for run := range s.Runs {
		from := src[s.Start(run):][:len(coded)]
		for to := coded; len(to) >= 8 && len(from) >= 8; to, from = to[8:], from[8:] {
			word := binary.LittleEndian.Uint64(from)
			binary.LittleEndian.PutUint64(to, word^word>>1&0x7f7f7f7f7f7f7f7f)
		}
		cost.AddDistances(sums, coded[:length], coded[1:])
	}
}

// chanceOf returns by how much two counts of about this size seldom differ by chance. What is
// counted comes in groups, so that is several times the square root.
func chanceOf(count int) int {
	const deviations = 5
	return int(deviations * math.Sqrt(float64(count)))
}
