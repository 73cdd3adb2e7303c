package stream

import (
	"math/bits"
	"slices"
)

const (
	maxBatch = 5
	// batchesPerRefill look-ups in batches follow one in singles, which gets a
	// stream past a codeword too long for batches.
	batchesPerRefill = 4
	// maxBatchesWidth keeps batches within a level-1 cache.
	maxBatchesWidth = 12
)

// planBatches reports whether n symbols packed in the given bytes decode faster
// by batches, and if so has that table ready.
func (t *decodeTables) planBatches(n, packed int) bool {
	if packed >= n/2 || t.loneRoot {
		return false
	}
	// A round of batches takes half as long again as one of singles, so the
	// index must cover two symbols with room to spare. There is no use in
	// covering many more than maxBatch, or in a table that n does not repay.
	quarterBits := int(32 * int64(packed) / int64(n))
	batchBits := min(
		maxBatch*quarterBits/4+6,
		maxBatchesWidth-1-t.treeBits,
		bits.Len(uint(n))-6-t.treeBits,
		(refillBits-t.longest)/batchesPerRefill)
	if 4*batchBits < 5*quarterBits/2+4 {
		return false
	}
	if t.batchBits < batchBits {
		t.buildBatches(batchBits)
		if t.batchesWidth < t.singlesWidth && t.singlesWidth <= maxBatchesWidth && t.perRefill > batchesPerRefill {
			t.widenBatches()
		}
	}
	return true
}

// buildBatches builds the table for each number of stream bits in turn. An entry
// is its first symbol and a narrower table's entry for the bits that are left.
func (t *decodeTables) buildBatches(batchBits int) {
	t.batchBits, t.batchesWidth = batchBits, t.treeBits+batchBits
	// The table with i entries is levels[i:2*i].
	levels := slices.Grow(t.batches[:0], 2<<t.batchesWidth)[:2<<t.batchesWidth]
	stride := 1 << t.treeBits
	clear(levels[stride : 2*stride])
	for r := 1; r <= batchBits; r++ {
		size := stride << r
		table := levels[size : 2*size]
		copy(table[copy(table, levels[size/2:size]):], levels[size/2:size])
		// An empty codeword leads to an entry of the same table: from tree 0 to any
		// tree, and otherwise to a lower one that is not tree 0.
		for i := 1; i <= t.trees; i++ {
			k := i % t.trees
			for _, w := range t.words[k] {
				if int(w.length) > r {
					break
				}
				index, patch := t.locate(w, k)
				rests := levels[size>>w.length:][:size>>w.length]
				prepend(table[index:], rests[w.degree:], w, uint64(patch), stride)
			}
		}
	}
	t.batches = levels[:copy(levels, levels[len(levels)/2:])]
}

// prepend puts w before every stride-th batch of rests, and writes the results to
// the entries of table that start with w. Where there is no room for one more
// symbol, the entry from the narrower table stays.
func prepend(table, rests []uint64, w codeword, patch uint64, stride int) {
	const head = 1<<24 - 1
	first := uint64(w.symbol)<<56 | 1<<8 | uint64(w.length)
	// A master is settled only by a 1 among the degree+1 bits after it.
	hole, unsettled := (2<<w.degree-1)*stride, 0
	if w.degree == 0 {
		unsettled = -1
	}
	for from, to, step := 0, 0, stride<<w.length; from < len(rests); from, to = from+stride, to+step {
		if rest := rests[from]; from&hole != unsettled && byte(rest>>8) < maxBatch {
			table[to] = (rest>>8&^head | rest&head + first) ^ patch>>(rest%64)<<16
		}
	}
}

// widenBatches gives batches the width of singles, so that it stalls on nothing.
func (t *decodeTables) widenBatches() {
	table := slices.Grow(t.batches, len(t.singles)-len(t.batches))
	for len(table) < len(t.singles) {
		table = append(table, table...)
	}
	for i, single := range t.singles[:len(table)] {
		batch := uint64(single>>24)<<56 | uint64(single&0xff00ff) | 1<<8
		if table[i] != 0 {
			batch = table[i]
		}
		table[i] = batch
	}
	t.batches, t.batchesWidth = table, t.singlesWidth
}
