package fields

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// maxJudged is the most values from which a column is judged.
const maxJudged, judgedRun = 512, 32

// A census is what a sample of a column's values shows. Its sizes are for as many values as the sample has.
type census struct {
	distinct int
	// runs counts the values that equal the one before. surprises counts those that differ from what followed
	// the value before them last time. Matches make the others nearly free, in the skeleton or in a column.
	runs, surprises int
	// ranks is the size of the ranks, and strings the sample's share of the size of the column's strings.
	ranks, strings cost.Bits
}

// An estimator is the memory for judging columns.
type estimator struct {
	// slots is a hash table of the distinct values' numbers, from 1. The next three are by those numbers.
	slots             [4 * maxJudged]uint16
	hashes            [maxJudged + 1]uint64
	counts, followers [maxJudged + 1]uint16
	// latest is where a value came last, and visits how often it came after a gap of over a run.
	latest, visits [maxJudged + 1]uint16

	reader  numberReader
	ranks   [maxJudged]uint16
	numbers [maxJudged]int64
	plane   [maxJudged]byte
}

// count takes the census of up to maxJudged values, from a column that has total values.
func (e *estimator) count(text []byte, values []span, total int) (c census) {
	slotBits := bits.Len(uint(len(values))) + 1
	slots := e.slots[:1<<slotBits]
	clear(slots)
	previous, length := uint16(0), 0
	e.counts[0], e.followers[0] = 0, 0
	for i, v := range values {
		hash := hashOf(text, v)
		at := hash >> (64 - slotBits)
		for slots[at] != 0 && e.hashes[slots[at]] != hash {
			at = (at + 1) % uint64(len(slots))
		}
		id := slots[at]
		if id == 0 {
			c.distinct, length = c.distinct+1, length+int(v.length)+1
			id = uint16(c.distinct)
			slots[at], e.hashes[id], e.counts[id], e.followers[id] = id, hash, 0, id
			e.visits[id] = 1
		} else if i/judgedRun != int(e.latest[id])/judgedRun && i-int(e.latest[id]) > judgedRun/2 || total <= len(values) {
			e.visits[id]++
		}
		e.latest[id] = uint16(i)
		if id == previous {
			c.runs++
		} else {
			e.counts[id]++
		}
		if e.followers[previous] != id {
			c.surprises++
		}
		e.followers[previous], previous = id, id
	}
	var seen [3]int64 // how many values came in one run, and in two
	for _, count := range e.visits[1 : c.distinct+1] {
		if count < 3 {
			seen[count]++
		}
	}
	// Chao's estimate says how many values the sample has missed. The rest of the column has at most
	// as many new ones as the sample's rate would give.
	missed, most := seen[1]*seen[1]/(2*seen[2]+1), seen[1]*int64(max(total-len(values), 0))/int64(len(values))
	later := missed * most / max(missed+most, 1)
	// That supposes a fixed stock of values. Where nearly all came once, the stock is more likely to be endless.
	endless := most
	for range 3 {
		endless = endless * seen[1] / int64(len(values))
	}
	later = max(later, endless)
	fresh := (int64(c.distinct) + later) * int64(len(values)) * 16 / int64(max(total, len(values))) // in sixteenths
	c.strings = cost.Bits(fresh * int64(length*byteBits) / int64(16*c.distinct))

	// A value that came once is either new, or else one of the many that the sample has missed.
	e.counts[0] = uint16(c.runs)
	rare := max(seen[1]-fresh/16, 0)
	c.ranks = cost.EntropyOf(e.counts[:c.distinct+1])
	c.ranks += cost.Bits((rare*fixedpoint.Log2(uint64(1+later/max(seen[1], 1))) - (seen[1]-rare)*fixedpoint.Log2(uint64(1+seen[1]-rare))) >> fixedpoint.Bits)
	c.ranks = max(c.ranks, 0)
	return c
}

// These are about what text costs once it is coded.
const (
	byteBits = 4
	// breakBits is the cost of a match that ends, and of the next.
	breakBits = 20
)

// asStrings returns the size of the values as ranks and strings.
func (c *census) asStrings() cost.Bits {
	return min(c.ranks, cost.Bits(c.surprises*breakBits/2)) + c.strings
}

// inSkeleton returns what the values would add to the skeleton.
func (c *census) inSkeleton() cost.Bits {
	return cost.Bits(c.surprises*breakBits) + c.strings
}

// chooseNotation sets t to the best notation for the values, and returns their size in it.
func (e *estimator) chooseNotation(text []byte, values []span, t *notation) cost.Bits {
	numerals, floats := t.learn(text, values)
	if numerals <= len(values)/4 {
		return cost.Unfit
	}
	size := e.asNumbers(text, values, t)
	if floats {
		floating := *t
		floating.scale, floating.minFraction, floating.floats = 0, 0, true
		if other := e.asNumbers(text, values, &floating); other < size {
			*t, size = floating, other
		}
	}
	return size
}

// asNumbers returns the size of the values as numbers in a notation, and strings where they cannot be.
func (e *estimator) asNumbers(text []byte, values []span, t *notation) (size cost.Bits) {
	e.reader.reset()
	e.reader.notation = *t
	n := 0
	for i := 0; i < len(values); i++ {
		done := e.reader.read(e.ranks[i:], e.numbers[n:], values[i:], text)
		i, n = i+done, n+done
		if i == len(values) {
			break
		}
		e.ranks[i] = newString
		if slices.ContainsFunc(values[i].of(text), isDigit) {
			size += cost.Bits(values[i].length * byteBits)
		}
	}
	if n < 2 {
		return cost.Unfit
	}
	for _, p := range e.reader.pictures[1:] {
		size += cost.Bits(p.length) * byteBits
	}
	var counts [firstString]uint16
	for _, rank := range e.ranks[:len(values)] {
		counts[rank]++
	}
	numbers := e.numbers[:n]
	least := slices.Min(numbers)
	for i := range numbers {
		numbers[i] -= least
	}
	whole := e.planesSize(numbers)
	for i := range n - 1 {
		difference := numbers[i+1] - numbers[i]
		numbers[i] = difference<<1 ^ difference>>63
	}
	return size + cost.EntropyOf(counts[:]) + min(whole, e.planesSize(numbers[:n-1]))
}

// planesSize estimates numbers whose bytes are coded place by place.
func (e *estimator) planesSize(numbers []int64) (size cost.Bits) {
	var all uint64
	for _, number := range numbers {
		all |= uint64(number)
	}
	for shift := 0; shift < bits.Len64(all); shift += 8 {
		plane, changes := e.plane[:len(numbers)], 0
		for i, number := range numbers {
			plane[i] = byte(number >> shift)
			if plane[i] != plane[max(i-1, 0)] {
				changes++
			}
		}
		size += min(cost.Summarize(plane).Entropy, cost.Bits(changes*breakBits/2))
	}
	return size
}
