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
	var buffers [2][MaxSymbols]uint64
	var union uint64
	n := 0
	for symbol, count := range counts {
		s.symbols[uint8(n)], buffers[0][uint8(n)] = byte(symbol), count
		union |= count
		if count != 0 {
			n++
		}
	}
	s.n, s.scale = n, max(bits.Len64(union)-weightBits, 0)

	s.unscaled = nil
	if s.scale > 0 {
		s.unscaled = newLargeCounts(counts)
	}

	keys := buffers[0][:n]
	for i, count := range keys {
		keys[i] = max(count>>s.scale, 1)<<8 | uint64(i)
	}
	keys = sortKeys(keys, buffers[1][:n], bits.Len64(union)-s.scale)
	var sum uint64
	for rank := range n {
		key := keys[n-1-rank]
		s.index[rank], s.weight[rank], s.before[rank] = uint8(key), key>>8, sum
		sum += key >> 8
	}
	s.weight[n], s.before[n] = 0, sum
}

// sortKeys returns keys in ascending order, in their own slice or in spare. They
// differ in the given number of bits above their low byte, which ascends.
func sortKeys(keys, spare []uint64, width int) []uint64 {
	const fewKeys, digitBits = 20, 7
	if len(keys) <= fewKeys {
		for i, key := range keys {
			for ; i > 0 && keys[i-1] > key; i-- {
				keys[i] = keys[i-1]
			}
			keys[i] = key
		}
		return keys
	}
	// A radix sort. It counts two digits in one pass, so that increments of a counter
	// that many keys share overlap with other work.
	const digits = 1 << digitBits
	for shift := uint(8); shift < uint(8+width); shift += 2 * digitBits {
		var low, high [digits]uint32
		for _, key := range keys {
			key >>= shift % 64
			low[key%digits]++
			high[key/digits%digits]++
		}
		for i, next := range [...]*[digits]uint32{&low, &high} {
			shift := shift + uint(i)*digitBits
			if next[0] == uint32(len(keys)) {
				continue
			}
			var start uint32
			for digit, n := range next {
				next[digit], start = start, start+n
			}
			for _, key := range keys {
				at := &next[key>>(shift%64)%digits]
				spare[*at] = key
				*at++
			}
			keys, spare = spare, keys
		}
	}
	return keys
}

// The fraction bits of a logarithm, and of a cost per symbol.
const logBits, costBits = fixedpoint.Bits, 16
