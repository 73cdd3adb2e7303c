package model

import (
	"math"
	"math/bits"
)

// maxHuffmanLength is deeper than Huffman's algorithm can go: weights grow at least
// as the Fibonacci numbers do from level to level, and total under 2^40.
const maxHuffmanLength = 60

// huffman sets within[l] to how many symbols have at most l bits in the best
// prefix code whose longest codeword has len(within)-1.
func (s *rankedSource) huffman(within []int16) {
	// Merged nodes come out in order of weight, so two queues replace a heap.
	// leavesUsed[i] is how many symbols are in the first i merged nodes.
	var (
		leaves, merged [MaxSymbols + 2]uint64
		leavesUsed     [MaxSymbols]uint16
		leaf, node     int
	)
	for i, w := range s.weight[:s.n] {
		leaves[s.n-1-i] = w
	}
	leaves[s.n], leaves[s.n+1] = math.MaxUint64, math.MaxUint64
	for i := range s.n - 1 {
		merged[i], merged[i+1] = math.MaxUint64, math.MaxUint64
		l0, l1, m0, m1 := leaves[leaf], leaves[leaf+1], merged[node], merged[node+1]
		_, notFirst := bits.Sub64(m1, l0, 0)
		_, notSecond := bits.Sub64(m0, l1, 0)
		merged[i] = min(l0, m1) + min(l1, m0)
		leaf, node = leaf+2-int(notFirst+notSecond), node+int(notFirst+notSecond)
		leavesUsed[i+1] = uint16(leaf)
	}

	// The merged nodes at a level or deeper are a prefix of the merge order. Of their
	// children, those that are not symbols are the merged nodes one level deeper.
	deep := s.n - 1
	for level := range within {
		within[level] = int16(s.n - int(leavesUsed[deep]))
		deep = 2*deep - int(leavesUsed[deep])
	}
	if int(within[len(within)-1]) < s.n {
		s.packageMerge(within)
	}
}

// packageMerge is huffman for a limit that binds, by Larmore and Hirschberg's
// method. All symbols start at the limit. Lifting one from level l to l-1 is a
// coin that gains its weight and takes 2^-l of the code space, and the spare
// space is spent on the best coins.
func (s *rankedSource) packageMerge(within []int16) {
	limit := len(within) - 1
	spare := uint64(1)<<limit - uint64(s.n)

	// A level's list is its coins and the packages from below, best first. If spare
	// has this level's bit, the best is spent; the rest are packaged in pairs.
	var (
		onStack       [13][2*MaxSymbols + 1]uint8
		packagesAmong = onStack[:] // by level and i: the packages among the first i items
		list          [2 * MaxSymbols]uint64
		packages      [MaxSymbols + 1]uint64
		packaged      int
	)
	if limit >= len(onStack) {
		packagesAmong = make([][2*MaxSymbols + 1]uint8, limit+1)
	}
	for level := limit; level > 0; level-- {
		affordable := spare >> (limit - level)
		items := list[:min(uint64(s.n+packaged), affordable)]
		packages[packaged] = 0
		merge(items, &packagesAmong[level], &s.weight, &packages)
		packaged = 0
		for i := int(affordable % 2); i+1 < len(items); i += 2 {
			packages[packaged] = items[i] + items[i+1]
			packaged++
		}
	}

	opened := 0
	for level := 1; level <= limit; level++ {
		spent := 2*opened + int(spare>>(limit-level)%2)
		opened = int(packagesAmong[level][spent])
		within[level-1] = int16(spent - opened)
	}
	within[limit] = int16(s.n)
}

// merge fills items from the coins and the packages, which descend and end with a zero. It sets
// among[i] to the number of packages among the first i items.
func merge(items []uint64, among *[2*MaxSymbols + 1]uint8, coins, packages *[MaxSymbols + 1]uint64) {
	// The item after each list's first is loaded before it is known which is needed, so that
	// the comparisons do not wait for memory.
	coin, pack, taken := coins[0], packages[0], uint(0)
	counts := among[1:][:len(items)]
	for i := range items {
		nextCoin, nextPack := coins[uint(uint8(uint(i)-taken))+1], packages[uint(uint8(taken))+1]
		isPack := uint64(int64(coin-pack) >> 63)
		items[i], taken = coin^(coin^pack)&isPack, taken-uint(isPack)
		coin, pack = nextCoin^(nextCoin^coin)&isPack, pack^(pack^nextPack)&isPack
		counts[i] = uint8(taken)
	}
}
