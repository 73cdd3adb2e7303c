package block

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// guessValues improves best with Values.
func (d *detector) guessValues(best *guess, s shape) {
	if !d.isLong && (best.method == format.Decimals || s.element%8 != 0) {
		return
	}
	// Identifiers and hashes look like noise, and have no period.
	anySize := !s.aligned && !s.given && (d.effort.searches || s.element == 1 && best.bits > 7*int64(len(d.src)))
	if anySize {
		// The halves of 8-byte values recur too.
		if _, ok := d.findRepeats(best, 4, s); !ok {
			return
		}
	}
	for size := 8; size >= 4; size /= 2 {
		if s.element%size != 0 && !anySize {
			continue
		}
		if n, ok := d.findRepeats(best, size, s); ok {
			values := d.sampling.take(d.elements[:], d.src[n.Offset:], size)
			if bits, ok := d.valueBits(values, filter.WholeElements(d.src, n.Offset, size), n, best.bits); ok {
				d.consider(best, recipe{method: format.Values, numbers: n}, bits)
			}
		}
		if !anySize {
			return
		}
	}
}

// findRepeats returns the offset at which values recur most, if enough do to beat best.
func (d *detector) findRepeats(best *guess, size int, s shape) (n format.Numbers, ok bool) {
	sampled := d.sampling.take(d.elements[:], d.src, size).data
	count := len(sampled) / size
	most := count / 64
	if best.bits < 12*int64(len(d.src)/size) && !d.effort.searches {
		most = count * 3 / 4 // only a short table can be much cheaper than this
	}

	// What is known of the elements settles ties.
	n.ElementSize = size
	offsets := s.offsets(size)
	if l := best.layout; best.method == format.Decimals && best.numbers.ElementSize == size {
		n, offsets = best.numbers, 1
	} else if l.ElementSize == size {
		if n.Offset, n.BigEndian = l.Offset, l.BigEndian; l.Step == format.Rotate {
			offsets = 1
		}
	}
	first := n.Offset
	for i := range offsets {
		offset := (first + i) % size
		if repeats := filter.CountRepeats(sampled[offset:], size); repeats > most {
			n.Offset, most, ok = offset, repeats+repeats/8, true
		}
	}
	return n, ok
}

// valueBits estimates a sample as a table and ranks, unless that cannot come under
// rival bits. Where the sample leaves the number of values in doubt, they are counted in
// the whole array, unless that is nil.
func (d *detector) valueBits(s sample, array []byte, n format.Numbers, rival int64) (total int64, ok bool) {
	count := len(s.data) / s.size
	indexes := d.converted[:2*count]
	seen := d.ranker.Index(indexes, s.data, s.size, count)
	if seen == 0 {
		return 0, false
	}

	// Chao's estimate of the values not seen goes by those seen in one run and in two.
	// Repeats within a run say nothing of the rest.
	var runs, lastRun [sampleSize / 4]uint8
	run := uint8(0)
	for stretch := range slices.Chunk(indexes, max(count/max(s.runs, minRuns), 1)*2) {
		for run++; len(stretch) >= 2; stretch = stretch[2:] {
			if index := binary.LittleEndian.Uint16(stretch); lastRun[index] != run {
				runs[index]++
				lastRun[index] = run
			}
		}
	}
	once, twice := bytes.Count(runs[:seen], []byte{1}), bytes.Count(runs[:seen], []byte{2})
	distinct := seen
	if s.runs > 1 {
		distinct += once * (once - 1) / (2*twice + 2)
	}
	limit := d.effort.maxDistinct(s.count)
	if distinct > limit {
		return 0, false
	}

	h := format.ValuesHeader{Numbers: n, Distinct: format.MaxDistinct}
	ranksBits := d.integerBits(sample{d.ranker.Rank(d.planes[:], indexes, h), h.RankSize(), s.runs, s.count})
	estimate := func(distinct int) (int64, bool) {
		// A sorted value costs what it did before, less the bits that its place implies.
		each := max(min(8*int64(s.size), rival/int64(s.count)+16)-int64(bits.Len(uint(distinct)))+2, 8)
		// The values not seen lie between those seen, and spread their ranks.
		spread := fixedpoint.Log2(uint64(distinct)) - fixedpoint.Log2(uint64(seen))
		total := ranksBits + int64(distinct)*each + int64(s.count)*spread>>fixedpoint.Bits
		// Ranks are slower to find than planes, and their estimate is rougher.
		total += 64 + total/16
		return total, total < rival || d.effort.searches
	}
	if total, ok = estimate(distinct); !ok || array == nil || s.runs == 1 || 3*once <= count {
		return total, ok
	}
	all := d.scratch.Push(2 * (len(array) / s.size))
	defer d.scratch.Pop(all)
	if distinct = d.ranker.Index(all, array, s.size, limit); distinct == 0 {
		return 0, false
	}
	return estimate(max(distinct, seen))
}
