package stream

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/model"
)

// decodeTables is a code in the forms that the decoding kernels read.
//
// A kernel keeps a stream in one register: the current tree in the low treeBits
// bits, and the stream's next bits above it. The low end of the register indexes
// a table. The entry says how far to shift, and gives a patch which, XORed in,
// turns the bits that land at the bottom into the next tree.
type decodeTables struct {
	trees    int // 0 if there is no code
	treeBits int
	longest  int

	// singles, indexed by treeBits+longest bits, decodes one symbol:
	//
	//	byte 0: bits to shift   1: symbols, 1   2: patch   3: the symbol
	//
	// An entry is zero where no codeword matches. That makes no progress, so the
	// stream is still there when decodeTail comes to check it.
	singles      []uint32
	singlesWidth int
	// perRefill is how many singles one refill of the register is enough for.
	perRefill int

	// batches decodes the symbols, up to maxBatch, that its few index bits settle:
	//
	//	byte 0: bits to shift   1: symbols   2: patch   7 down to 3: the symbols
	//
	// It is built on demand, for complete codes only.
	batches      []uint64
	batchesWidth int
	complete     bool

	batchLevels []uint64 // holds batches and every narrower table
	words       []codeword
}

const (
	// refillBits is the fewest stream bits in eight bytes loaded at any bit position.
	refillBits = 57
	maxBatch   = 5
	// batchesPerRefill look-ups in batches follow one in singles, which gets a
	// stream past a codeword too long for batches.
	batchesPerRefill = 4
	// maxBatchesWidth keeps batches within half of a level-1 cache.
	maxBatchesWidth = 11
)

// reset builds singles for a code that has passed checkCode.
func (t *decodeTables) reset(code *model.Code, longest int) {
	n := len(code.Symbols)
	t.trees, t.longest = len(code.Trees), longest
	t.treeBits = bits.Len(uint(t.trees - 1))
	t.singlesWidth = t.treeBits + longest
	t.perRefill = min(refillBits/max(longest, 1), 7)
	t.batches = nil

	var byLength [model.MaxTrees][]codeword
	t.words = slices.Grow(t.words[:0], n*t.trees)
	t.complete = n > 1
	for k := range t.trees {
		byLength[k] = t.words[k*n : (k+1)*n]
		t.complete = assignCodewords(byLength[k], code, k) && t.complete
	}

	// Each level doubles the table of the level above and writes its own
	// codewords over the copies, so every index ends with its longest match.
	table := slices.Grow(t.singles[:0], 1<<t.singlesWidth)[:1<<t.treeBits]
	clear(table)
	treeMask := uint32(len(table) - 1)
	for level := 0; level <= longest; level++ {
		if level > 0 {
			table = append(table, table...)
		}
		if k := level - 1; k > 0 && k < t.trees {
			table[k] = 0 // nothing in tree k starts with k+1 zeros, even below a master
		}
		for k := range t.trees {
			words := byLength[k]
			for ; len(words) > 0 && int(words[0].length) == level; words = words[1:] {
				w := words[0]
				index := uint32(w.bits)<<(t.treeBits%32) | uint32(k)
				patch := index>>(level%32)&treeMask ^ uint32(w.degree)
				table[index] = uint32(w.symbol)<<24 | patch<<16 | 1<<8 | uint32(level)
			}
			byLength[k] = words
		}
	}
	t.singles = table
}

// planBatches reports whether n symbols packed in the given bytes decode faster
// by batches, and if so has that table ready.
func (t *decodeTables) planBatches(n, packed int) bool {
	if !t.complete || packed >= n/2 {
		return false
	}
	// A round of batches takes half as long again as one of singles, so the
	// index must cover two symbols with room to spare. There is no use in
	// covering many more than maxBatch, or in a table that n does not repay.
	quarterBits := int(32 * int64(packed) / int64(n))
	width := min(
		maxBatch*quarterBits/4+3,
		maxBatchesWidth-t.treeBits,
		bits.Len(uint(n))-6-t.treeBits,
		(refillBits-t.longest)/batchesPerRefill)
	if 4*width < 5*quarterBits/2+4 {
		return false
	}
	if t.batches == nil || t.batchesWidth < t.treeBits+width {
		t.buildBatches(width)
	}
	return true
}

// buildBatches builds the table for r stream bits from the narrower ones, for r
// up to width: an entry is its first symbol and the entry for the bits left.
//
// singles is read with zeros for the unknown bits. In a complete tree zeros
// after a master always lead to a longer codeword, so a match within r bits
// holds whatever follows.
func (t *decodeTables) buildBatches(width int) {
	t.batchesWidth = t.treeBits + width
	// The table with i entries starts at levels[i].
	levels := slices.Grow(t.batchLevels[:0], 2<<t.batchesWidth)[:2<<t.batchesWidth]
	stride, singles := uint(1)<<t.treeBits, t.singles
	clear(levels[:2*stride])
	for r := uint32(1); r <= uint32(width); r++ {
		size := stride << r
		// An empty codeword leads to an entry of the same table: from tree 0 to any
		// tree, and otherwise to a lower one that is not tree 0.
		for k := 1; k <= t.trees; k++ {
			for at := size + uint(k%t.trees); at < 2*size; at += stride {
				first := singles[(at-size)&uint(len(singles)-1)]
				if first == 0 || first&0xff > r {
					levels[at] = 0
					continue
				}
				patch := first >> 16 & 0xff
				rest := levels[at>>(first%32)^uint(patch)]
				if byte(rest>>8) == maxBatch {
					if levels[at] = levels[at&(size/2-1)|size/2]; levels[at] != 0 {
						continue
					}
					rest = 0
				}
				const head = 1<<24 - 1
				levels[at] = uint64(first>>24)<<56 | rest>>8&^head |
					(rest&head ^ uint64(patch>>(rest%32))<<16 + uint64(uint16(first)))
			}
		}
	}
	t.batchLevels, t.batches = levels, levels[len(levels)/2:]
}
