package choose

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// bidValues bids a table of the distinct numbers and their ranks, at the offset at which
// numbers recur most.
func (c *Chooser) bidValues() {
	for _, size := range numberSizes {
		// Identifiers and hashes look like noise, and have no period.
		isNoise := c.Kind == Anything && c.period.element == 1 && c.Options.Format >= format.Version2 && c.least() > 7*cost.Bits(len(c.Data))
		if !c.mayHaveNumbers(size) && !isNoise {
			continue
		}
		// What the planes have shown of the elements settles ties.
		n := format.Numbers{ElementSize: size}
		if p := c.best(format.Decimals); p != nil && p.Numbers.ElementSize == size {
			n = p.Numbers
		} else if c.along.ElementSize == size {
			n.Offset, n.BigEndian = c.along.Offset, c.along.BigEndian
		}
		s, first, most := c.sample(0, size), n.Offset, 0
		for i := range c.offsets(size) {
			offset := (first + i) % size
			if repeats := filter.CountRepeats(s.data[offset:], size); repeats > most+most/8 {
				n.Offset, most = offset, repeats
			}
		}
		if most <= s.len()/64 {
			continue
		}
		if bits := c.estimateValues(c.sample(n.Offset, size), n, c.least()); bits != cost.Unfit {
			c.bid(Plan{Method: format.Values, Numbers: n, Size: bits})
		}
	}
}

// MaxDistinct returns the most values that a table for count elements may have.
func MaxDistinct(count int) int { return min(count/2, format.MaxDistinct) }

// estimateValues estimates a sample as a table and ranks. rival is the size without them.
func (c *Chooser) estimateValues(s sample, n format.Numbers, rival cost.Bits) cost.Bits {
	indexes := c.converted[:2*s.len()]
	seen := c.ranker.Index(indexes, s.data, s.size, s.len())
	distinct := seen + unseenValues(indexes, seen, s.runs)
	if seen == 0 || distinct > MaxDistinct(s.count) {
		return cost.Unfit
	}
	// A sorted value costs what one that is not predicted does, less the bits that its place implies.
	each := max(min(cost.Bytes(s.size), rival/cost.Bits(s.count)+16)-cost.Bits(bits.Len(uint(distinct)))+2, 8)
	// The values not seen lie between those seen, and spread their ranks.
	spread := cost.Bits(int64(s.count) * (fixedpoint.Log2(uint64(distinct)) - fixedpoint.Log2(uint64(seen))) >> fixedpoint.Bits)
	h := format.ValuesHeader{Numbers: n, Distinct: format.MaxDistinct}
	ranks := sample{c.ranker.Rank(c.planes[:], indexes, h), h.RankSize(), s.runs, s.count}
	return cost.Bits(distinct)*each + spread + c.estimateIntegers(ranks, false)
}

// unseenValues is Chao's estimate of how many values a sample has missed. It goes by those
// that were seen in one run and in two, because repeats within a run say nothing of the rest.
func unseenValues(indexes []byte, seen, runs int) int {
	if runs == 1 {
		return 0
	}
	var sightings, lastRun [maxSample / 4]uint8
	run := uint8(0)
	for stretch := range slices.Chunk(indexes, len(indexes)/runs) {
		for run++; len(stretch) >= 2; stretch = stretch[2:] {
			if index := int(binary.LittleEndian.Uint16(stretch)); index < seen && lastRun[index] != run {
				sightings[index]++
				lastRun[index] = run
			}
		}
	}
	once, twice := bytes.Count(sightings[:seen], []byte{1}), bytes.Count(sightings[:seen], []byte{2})
	return once * (once - 1) / (2*twice + 2)
}
