package stream

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/codewords"
)

const (
	maxBatch = 5
	// batchHead is the bits of a batch that are not its symbols.
	batchHead = 1<<24 - 1
	// A round is a leading look-up and then this many batches. If batches is narrower
	// than singles, a single leads, to get past a codeword that is too long for it.
	// Otherwise a batch leads, where the refill is enough for one more.
	batchesPerRound = 4
	// maxBuiltWidth bounds the time spent building batches, and maxWidenedWidth its
	// memory.
	maxBuiltWidth   = 11
	maxWidenedWidth = 13
	// A lane ends each of its streams with short calls of the kernel, which take about as
	// long as batchStreamBytes of input.
	batchStreamBytes = 300
	// Batches go on in runs from minRunSymbols. A round of the longest runs is then at
	// most a tenth of a lane.
	minRunSymbols = 4 << 10
	symbolsPerRun = 10 * MaxStreams * (1 + batchesPerRound)
)

// planBatches reports whether n symbols in so many streams decode faster by batches, and
// if so has that table ready. The densest lane sets the pace, so packed is the size that
// all would have if they were like it.
func (t *decodeTables) planBatches(n, packed, streams int) bool {
	if packed+batchStreamBytes*max(streams-MaxStreams, 0) >= n/2 || t.loneRoot {
		return false
	}
	// A round of batches takes half as long again as one of singles, so the
	// index must cover two symbols with room to spare. There is no use in
	// covering many more than maxBatch, or in a table that n does not repay.
	quarterBits := int(32 * int64(packed) / int64(n))
	batchBits := min(maxBatch*quarterBits/4+6, min(maxBuiltWidth, bits.Len(uint(n))-6)-t.treeBits)
	maxRun := maxBatch
	if t.words[0][0].Length() == 0 && n >= minRunSymbols {
		// A master at the root is a symbol so common that a bit stands for several, and a
		// narrow table goes far. The longer a run may be, the fewer rounds are sure of room.
		batchBits = min(maxBuiltWidth, (bits.Len(uint(n))+1)/2) - t.treeBits
		maxRun = max(min(batchBits*min(t.trees, 4), n/symbolsPerRun), maxBatch)
	}
	if 4*batchBits < 2*quarterBits+4 {
		return false
	}

	// A lane that meets a longer codeword stalls until the next round. The share of
	// symbols that do so is about their code space, if the streams have that many bits.
	const whole = 1 << MaxLength
	longSpace := 0
	for words := t.words[0]; len(words) > 0 && int(words[len(words)-1].Length()) > batchBits; words = words[:len(words)-1] {
		longSpace += whole >> words[len(words)-1].Length()
	}
	stalls := min(longSpace, (quarterBits+1)*whole/4/batchBits)
	widen := stalls > whole/64 && t.singlesWidth <= min(maxWidenedWidth, bits.Len(uint(n))-4)
	if !widen && stalls > whole/16 {
		return false
	}

	if t.batchBits < batchBits || t.maxRun != maxRun {
		t.maxRun, t.emptyBatch = maxRun, 0x0101010101000000*uint64(t.words[0][0].Symbol())
		t.buildBatches(batchBits)
		if widen || batchBits >= t.longest {
			t.widenBatches()
		}
	}
	return true
}

// buildBatches builds the table for each number of stream bits in turn. An entry
// is its first symbol and a narrower table's entry for the bits that are left.
func (t *decodeTables) buildBatches(batchBits int) {
	t.batchBits, t.batchesWidth = batchBits, t.treeBits+batchBits
	// The table with i entries is levels[i:2*i]. Until the end, an entry has its next
	// tree in place of a patch.
	levels := slices.Grow(t.batches[:0], 2<<t.batchesWidth)[:2<<t.batchesWidth]
	stride := 1 << t.treeBits
	for k := range stride {
		levels[stride+k] = t.emptyBatch | uint64(k)<<16
	}
	for r := 1; r <= batchBits; r++ {
		size := stride << r
		table := levels[size : 2*size]
		copy(table[copy(table, levels[size/2:size]):], levels[size/2:size])
		// An empty codeword leads to an entry of the same table: from tree 0 to any
		// tree, and otherwise to a lower one that is not tree 0.
		for i := 1; i <= t.trees; i++ {
			k := i % t.trees
			for _, w := range t.words[k] {
				if int(w.Length()) > r {
					break
				}
				rests := levels[size>>w.Length():][:size>>w.Length()]
				t.prepend(table[int(w.Bits())*stride+k:], rests[w.Degree():], w, uint(stride))
			}
		}
	}

	t.batches = levels[:copy(levels, levels[len(levels)/2:])]
	if treeMask := uint64(stride - 1); treeMask != 0 {
		batches := t.batches
		for index, batch := range batches {
			batches[index] = batch ^ uint64(index)>>(batch%64)&treeMask<<16
		}
	}
}

// prepend puts w before every stride-th batch of rests, and writes the results to
// the entries of table that start with w. Where there is no room for one more
// symbol, the entry from the narrower table stays.
func (t *decodeTables) prepend(table, rests []uint64, w codewords.Word, stride uint) {
	// There is room if the count is below maxRun, and the last of the symbols is the commonest.
	const count, last = 0xff << 8, 0xff << 24
	common, full := uint32(t.emptyBatch), uint32(t.maxRun)<<8
	first := uint64(w.Symbol())<<56 | 1<<8 | uint64(w.Length())
	// A master is settled only by a 1 among the degree+1 bits after it.
	hole, unsettled := (2<<(w.Degree()%8)-1)*stride, uint(0)
	if w.Degree() == 0 {
		unsettled = ^hole
	}
	step := stride << (w.Length() % 16)
	for from, to := uint(0), uint(0); from < uint(len(rests)) && to < uint(len(table)); from, to = from+stride, to+step {
		if rest := rests[from]; from&hole != unsettled && (uint32(rest)^common)&(count|last) < full {
			table[to] = rest>>8&^batchHead + rest&batchHead + first
		}
	}
}

// widenBatches gives batches at least the width of singles, and a symbol in every
// entry, so that it stalls on nothing.
func (t *decodeTables) widenBatches() {
	// List the empty entries without a branch, which would often be mispredicted.
	var empty [1 << maxBuiltWidth]uint16
	n := 0
	for i, batch := range t.batches {
		empty[n%len(empty)] = uint16(i)
		n += int((uint32(uint16(batch)) - 1) >> 31)
	}

	table, singles := slices.Grow(t.batches, max(len(t.singles)-len(t.batches), 0)), t.singles
	for len(table) < len(singles) {
		table = append(table, table...)
	}
	for start := 0; start < len(table); start += len(t.batches) {
		for _, i := range empty[:n] {
			single := uint64(singles[(start+int(i))&(len(singles)-1)])
			table[start+int(i)] = t.batchOf(single)
		}
	}
	t.batches, t.batchesWidth = table, max(t.batchesWidth, t.singlesWidth)
}

// batchOf returns the batch of one symbol that an entry of singles stands for.
func (t *decodeTables) batchOf(single uint64) uint64 {
	return single>>16<<56 | t.emptyBatch<<8>>8 | single>>24<<16 | 1<<8 | single&0xff
}
