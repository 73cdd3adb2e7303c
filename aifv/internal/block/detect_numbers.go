package block

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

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
			if distinct, bits, ok := d.valueBits(values, wholeElements(d.src, n.Offset, size), n, best.bits); ok {
				d.consider(best, recipe{method: format.Values, numbers: n, distinct: distinct}, bits)
			}
		}
		if !anySize {
			return
		}
	}
}

// findDecimals returns the offset and byte order at which a few floats are decimals.
func (d *detector) findDecimals(size int, s shape) (n format.Numbers, ok bool) {
	most := 0
	for order := range 2 * s.offsets(size) {
		c := format.Numbers{ElementSize: size, Offset: order % s.offsets(size), BigEndian: order >= s.offsets(size)}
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
	r, misses := numberReader{uint(64 - 8*n.ElementSize), n.BigEndian}, 0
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
	r := numberReader{uint(64 - 8*s.size), n.BigEndian}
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

// integerBits estimates a sample of little-endian integers by the best of a few steps.
func (d *detector) integerBits(s sample) int64 {
	deltas := format.Layout{ElementSize: s.size, Step: format.Delta}
	raw := d.planeBits(s, format.Layout{ElementSize: s.size})
	first := d.planeBits(s, deltas)
	least := min(sum(raw[:]), sum(first[:]))
	if deltas.Step = format.SecondDelta; sum(first[:]) < sum(raw[:])*3/4 {
		second := d.planeBits(s, deltas)
		least = min(least, sum(second[:]))
	}
	return 64 + int64(least)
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
		if repeats := countRepeats(sampled[offset:], size); repeats > most {
			n.Offset, most, ok = offset, repeats+repeats/8, true
		}
	}
	return n, ok
}

// countRepeats returns about how many elements equal an earlier one.
func countRepeats(elements []byte, size int) (repeats int) {
	const slotBits = 10
	var seen [1 << slotBits]uint16
	unused := uint(64 - 8*size)
	for at := 0; at < len(elements)-7; at += size {
		hash := binary.LittleEndian.Uint64(elements[at:]) << (unused % 64)
		hash = (hash ^ hash>>32) * 0x9e3779b97f4a7c15
		slot, check := hash>>(64-slotBits), uint16(hash>>32)|1
		if seen[slot] == check {
			repeats++
		}
		seen[slot] = check
	}
	return repeats
}

// valueBits estimates a sample as a table and ranks, unless that cannot come well under
// rival bits. limit is the most distinct values with which it still might. Where the sample
// leaves their number in doubt they are counted in the whole array, unless that is nil.
func (d *detector) valueBits(s sample, whole []byte, n format.Numbers, rival int64) (limit int, total int64, ok bool) {
	count := len(s.data) / s.size
	indexes := d.converted[:2*count]
	seen := d.ranker.Index(indexes, s.data, s.size, count)
	if seen == 0 {
		return 0, 0, false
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
	var in [3]int
	for _, n := range runs[:seen] {
		in[min(n, 3)%3]++
	}
	distinct := seen
	if s.runs > 1 {
		distinct += in[1] * (in[1] - 1) / (2*in[2] + 2)
	}
	// Sorting the table takes time, which the default spends only on a short one.
	limit = s.count / 8
	if d.effort.searches || s.count < longBlock/8 {
		limit = s.count / 2
	}
	estimate := func() int64 {
		// A sorted value costs what it did before, less the bits that its place implies.
		each := max(min(8*int64(s.size), rival/int64(s.count)+16)-int64(bits.Len(uint(distinct)))+2, 8)
		// The values not seen lie between those seen, and spread their ranks.
		return 64 + int64(distinct)*each + int64(s.count)*log2(distinct, seen)>>termFractionBits
	}
	if distinct > limit {
		return 0, 0, false
	}
	h := format.ValuesHeader{Numbers: n, Distinct: format.MaxDistinct}
	ranksBits := d.integerBits(sample{d.ranker.Rank(d.planes[:], indexes, h), h.RankSize(), s.runs, s.count})
	// Ranks are slower to find than planes, and their estimate is rougher.
	pays := func() bool {
		total = (ranksBits + estimate()) * 17 / 16
		return total < rival || d.effort.searches
	}
	if limit = min(limit, 4*distinct+256); whole != nil && s.runs > 1 && 3*in[1] > count && pays() {
		all := d.scratch.push(2*s.count + 16)
		defer d.scratch.pop(all)
		if distinct = d.ranker.Index(all, whole, s.size, min(limit, format.MaxDistinct)); distinct == 0 {
			return 0, 0, false
		}
		distinct = max(distinct, seen)
	}
	ok = pays()
	return limit, total, ok
}

// log2 returns the logarithm of a/b ≥ 1, with termFractionBits fraction bits. Between
// powers of two it is a straight line.
func log2(a, b int) int64 {
	ratio := uint64(a) << termFractionBits / uint64(b)
	whole := bits.Len64(ratio>>termFractionBits) - 1
	return int64(whole-1)<<termFractionBits + int64(ratio>>whole)
}
