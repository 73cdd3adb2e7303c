package values

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/decimals"
	"github.com/aifvzip/aifvzip/internal/method/planes"
)

const (
	// minRepeated is the share of a sample's numbers that must equal an earlier one, for a table
	// to be estimated.
	minRepeated = 5 * cost.Percent
	// Bytes that no plan takes under noiseShare of their size may be hashes or identifiers,
	// which have no period.
	noiseShare = 88 * cost.Percent
)

// Bid bids a table of the distinct numbers and their ranks, at the offset at which
// numbers recur most.
func (Filter) Bid(r *method.Ranking) {
	isNoise := r.Kind == method.Anything && r.Period.Element == 1 && r.Best() > cost.Bytes(len(r.Data)).Times(noiseShare)
	for _, size := range method.NumberSizes {
		if !r.MayHaveNumbers(size) && !(isNoise && r.HasTables()) {
			continue
		}
		// Offsets that differ only in constant bytes tie. What earlier plans have shown settles that.
		n := method.Numbers{ElementSize: size}
		if p := method.Find(r.Plans, decimals.Info); p != nil && decimals.NumbersOf(p).ElementSize == size {
			n = decimals.NumbersOf(p)
		} else if along := planes.LayoutOf(&r.Along); along.ElementSize == size {
			n.Offset, n.BigEndian = along.Offset, along.BigEndian
		}
		s, first, most := r.Sample(0, size), n.Offset, 0
		for i := range r.Offsets(size) {
			offset := (first + i) % size
			if repeats := CountRepeats(s.Data[offset:], size); repeats > most {
				n.Offset, most = offset, repeats
			}
		}
		if cost.Bits(most) > cost.Bits(s.Len()).Times(minRepeated) {
			elements := method.WholeElements(r.Data, n.Offset, size)
			r.Bid(method.NewPlan(Info, n, Estimate(r, r.Sample(n.Offset, size), elements, n, r.Best())))
		}
	}
}

// Estimate estimates a sample as a table and ranks. rival is the size without them. If the
// estimate beats that but the sample has missed values, they are counted in all the
// elements, unless those are nil.
func Estimate(r *method.Ranking, s method.Sample, elements []byte, n method.Numbers, rival cost.Bits) cost.Bits {
	ranker, indexes := method.MemoryOf[ranker](&r.Memory, Info), r.Converted[:2*s.Len()]
	seen := ranker.index(indexes, s.Data, s.Size, s.Len())
	distinct, limit := seen+unseenValues(indexes, seen, s.Runs), distinctLimit(s.Count)
	if seen == 0 || distinct > limit {
		return cost.Unfit
	}
	h := header{Numbers: n, distinct: maxDistinct}
	ranks := planes.EstimateIntegers(r, method.Sample{Data: ranker.rank(r.Planes[:], indexes, h), Size: h.rankSize(), Runs: s.Runs, Count: s.Count}, false)
	withTable := func(distinct int) cost.Bits {
		// A sorted value costs its size, less the bits that its place implies.
		each := cost.Bytes(s.Size) - cost.Bits(bits.Len(uint(distinct)))
		// The values not seen lie between those seen, and spread their ranks.
		spread := int64(s.Count) * (fixedpoint.Log2(uint64(distinct)) - fixedpoint.Log2(uint64(seen))) >> fixedpoint.Bits
		return ranks + cost.Bits(distinct)*each + cost.Bits(spread)
	}
	if elements == nil || distinct == seen || withTable(distinct) >= rival {
		return withTable(distinct)
	}
	ranker.indexes = buffer.Resize(ranker.indexes, 2*s.Count)
	distinct = ranker.index(ranker.indexes, elements, s.Size, limit)
	if distinct == 0 {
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
	var sightings, lastRun [method.MaxSample / 4]uint8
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
