package choose

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/filter"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

const (
	// minRepeated is the share of a sample's numbers that must equal an earlier one, for a table
	// to be estimated.
	minRepeated = 5 * cost.Percent
	// Bytes that no plan takes under noiseShare of their size may be hashes or identifiers,
	// which have no period.
	noiseShare = 88 * cost.Percent
)

// bidValues bids a table of the distinct numbers and their ranks, at the offset at which
// numbers recur most.
func (c *Chooser) bidValues() {
	isNoise := c.Kind == Anything && c.period.element == 1 && c.least() > cost.Bytes(len(c.Data)).Times(noiseShare)
	for _, size := range numberSizes {
		if !c.mayHaveNumbers(size) && !(isNoise && c.hasTables()) {
			continue
		}
		// Offsets that differ only in constant bytes tie. What earlier plans have shown settles that.
		n := format.Numbers{ElementSize: size}
		if p := find(c.plans, format.Decimals); p != nil && p.Numbers.ElementSize == size {
			n = p.Numbers
		} else if c.along.ElementSize == size {
			n.Offset, n.BigEndian = c.along.Offset, c.along.BigEndian
		}
		s, first, most := c.sample(0, size), n.Offset, 0
		for i := range c.offsets(size) {
			offset := (first + i) % size
			if repeats := filter.CountRepeats(s.data[offset:], size); repeats > most {
				n.Offset, most = offset, repeats
			}
		}
		if cost.Bits(most) > cost.Bits(s.len()).Times(minRepeated) {
			elements := filter.WholeElements(c.Data, n.Offset, size)
			c.bid(Plan{Method: format.Values, Numbers: n, Size: c.estimateValues(c.sample(n.Offset, size), elements, n, c.least())})
		}
	}
}

// MaxDistinct returns the most values that a table for count elements may have.
func MaxDistinct(count int) int { return min(count/2, format.MaxDistinct) }

// estimateValues estimates a sample as a table and ranks. rival is the size without them. If the
// estimate beats that but the sample has missed values, they are counted in all the
// elements, unless those are nil.
func (c *Chooser) estimateValues(s sample, elements []byte, n format.Numbers, rival cost.Bits) cost.Bits {
	indexes := c.converted[:2*s.len()]
	seen := c.ranker.Index(indexes, s.data, s.size, s.len())
	distinct, limit := seen+unseenValues(indexes, seen, s.runs), MaxDistinct(s.count)
	if seen == 0 || distinct > limit {
		return cost.Unfit
	}
	h := format.ValuesHeader{Numbers: n, Distinct: format.MaxDistinct}
	ranks := c.estimateIntegers(sample{c.ranker.Rank(c.planes[:], indexes, h), h.RankSize(), s.runs, s.count}, false)
	withTable := func(distinct int) cost.Bits {
		// A sorted value costs its size, less the bits that its place implies.
		each := cost.Bytes(s.size) - cost.Bits(bits.Len(uint(distinct)))
		// The values not seen lie between those seen, and spread their ranks.
		spread := int64(s.count) * (fixedpoint.Log2(uint64(distinct)) - fixedpoint.Log2(uint64(seen))) >> fixedpoint.Bits
		return ranks + cost.Bits(distinct)*each + cost.Bits(spread)
	}
	if elements == nil || distinct == seen || withTable(distinct) >= rival {
		return withTable(distinct)
	}
	c.indexes = buffer.Resize(c.indexes, 2*s.count)
	if distinct = c.ranker.Index(c.indexes, elements, s.size, limit); distinct == 0 {
		return cost.Unfit
	}
	return withTable(max(distinct, seen))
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
