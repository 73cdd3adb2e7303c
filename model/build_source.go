package model

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// A rankedSource holds the counts for the fast builder, sorted by weight.
type rankedSource struct {
	n       int
	symbols [MaxSymbols]byte       // those that occur, ascending
	index   [MaxSymbols]uint8      // by rank: the symbol's place in symbols
	weight  [MaxSymbols + 1]uint64 // by rank, heaviest first, then a zero
	before  [MaxSymbols + 1]uint64 // by rank: the sum of the heavier weights
	scale   int                    // the weights are the counts shifted down by this
	// unscaled has the counts themselves if scale is not 0, and is otherwise nil.
	unscaled *largeCounts
}

// weightBits bounds a weight, so that the total times a cost or a code space
// fits in 63 bits. Larger counts lose their low bits.
const weightBits = 32

func (s *rankedSource) total() uint64 { return s.before[s.n] }

func (s *rankedSource) reset(counts *Counts) {
	// Until the end, weight and before are scratch memory for the sort.
	n, union, sum := gatherCounts(&s.symbols, &s.before, counts)
	s.n, s.scale, s.unscaled = n, max(bits.Len64(union)-weightBits, 0), nil
	if s.scale > 0 {
		s.unscaled = newLargeCounts(counts)
		for i, count := range s.before[:n] {
			s.before[i] = max(count>>s.scale, 1)
		}
	}
	keys := s.weight[:n]
	for i, weight := range s.before[:n] {
		keys[n-1-i] = weight<<8 | uint64(i)
	}
	s.setRanks(sortKeys(keys, s.before[:n], sum))
}

// gatherCounts lists the symbols that occur, and their counts. It returns their number, and
// the OR and the sum of the counts.
func gatherCounts(symbols *[MaxSymbols]byte, found *[MaxSymbols + 1]uint64, counts *Counts) (n int, union, sum uint64) {
	for first := 0; first < MaxSymbols; first += 4 {
		four := (*[4]uint64)(counts[first:])
		a, b, c, d := four[0], four[1], four[2], four[3]
		if a|b|c|d == 0 {
			continue
		}
		union, sum = union|a|b|c|d, sum+a+b+c+d
		keep := func(i int, count uint64) {
			symbols[uint8(n)], found[uint8(n)] = byte(first+i), count
			n += int((count | -count) >> 63)
		}
		keep(0, a)
		keep(1, b)
		keep(2, c)
		keep(3, d)
	}
	return n, union, sum
}

// setRanks takes the sorted keys, which may lie in weight or in before.
func (s *rankedSource) setRanks(keys []uint64) {
	var sum uint64
	for rank, key := range keys {
		s.index[uint8(rank)], s.weight[uint8(rank)], s.before[uint8(rank)] = uint8(key), key>>8, sum
		sum += key >> 8
	}
	s.weight[len(keys)], s.before[len(keys)] = 0, sum
}

const (
	// Up to fewKeys are sorted by insertion.
	fewKeys   = 20
	digitBits = 7
	digits    = 1 << digitBits
)

// sortKeys returns keys in descending order, in their own slice or in spare. A key is a weight
// above a low byte, and the low bytes descend already. total, the sum of the weights, only
// chooses the method.
//
// Few weights can be a large share of the total. So a radix sort takes one or two digits, and
// puts all weights that have more at the front, where they are then sorted by insertion.
func sortKeys(keys, spare []uint64, total uint64) []uint64 {
	if len(keys) <= fewKeys {
		sortByInsertion(keys)
		return keys
	}
	heavy := uint64(digits - 1)
	if total > 2*fewKeys*heavy {
		heavy = digits*digits - 1
	}
	var low, high [digits]uint16
	for _, key := range keys {
		weight := min(key>>8, heavy)
		low[weight%digits]++
		high[weight/digits%digits]++
	}
	sortByDigit(spare, keys, &low, heavy, 0)
	if heavy < digits {
		keys = spare
	} else {
		sortByDigit(keys, spare, &high, heavy, digitBits)
	}
	n := 0
	for n < len(keys) && keys[n]>>8 >= heavy {
		n++
	}
	sortByInsertion(keys[:n])
	return keys
}

// sortByDigit is a stable pass of the radix sort. next has how many keys have each digit.
func sortByDigit(dst, keys []uint64, next *[digits]uint16, heavy uint64, shift uint) {
	var start uint16
	for digit := digits - 1; digit >= 0; digit-- {
		next[digit], start = start, start+next[digit]
	}
	for _, key := range keys {
		at := &next[min(key>>8, heavy)>>(shift%64)%digits]
		dst[*at] = key
		*at++
	}
}

func sortByInsertion(keys []uint64) {
	for i, key := range keys {
		for ; i > 0 && keys[i-1] < key; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = key
	}
}

// The fraction bits of a logarithm, and of a cost per symbol.
const logBits, costBits = fixedpoint.Bits, 16
