package stream

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/aifvzip/aifvzip/internal/codewords"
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
	words    [model.MaxTrees][]codewords.Word
	absent   byte // a byte that the code lacks, if there is one

	// singles, indexed by treeBits+longest bits, decodes one symbol:
	//
	//	byte 0: bits to shift   1: the next tree   2: the symbol   3: patch
	//
	// Where no codeword matches, the entry neither shifts nor changes tree, so the
	// stream is still there when decodeTail comes to check it. The one codeword
	// that does the same is a lone symbol at the root of tree 0. It is built on demand.
	singles      []uint32
	singlesWidth int
	loneRoot     bool
	// perRefill is how many singles one refill of the register is enough for.
	perRefill int

	// batches decodes the symbols, up to maxBatch, that its index settles:
	//
	//	byte 0: bits to shift   1: symbols   2: patch   7 down to 3: the symbols
	//
	// The symbols are filled up with the commonest, as in emptyBatch. If maxRun is over
	// maxBatch, a batch may go on with that symbol until it has so many in all.
	//
	// It is built on demand. Only the first batchBits stream bits of an index give
	// more than one symbol.
	batches      []uint64
	batchesWidth int
	batchBits    int // 0 if it is not built
	maxRun       int
	emptyBatch   uint64

	pairs pairDecoder
}

// refillBits is the fewest stream bits in eight bytes loaded at any bit position.
const refillBits = 57

// reset assigns the codewords of a code.
func (t *decodeTables) reset(code *model.Code) error {
	t.trees, t.longest, t.batchBits, t.singles = 0, 0, 0, t.singles[:0]
	t.pairs.reset()
	if err := checkOutline(code); err != nil {
		return err
	}
	n := len(code.Symbols)
	for k := range code.Trees {
		t.words[k] = slices.Grow(t.words[k][:0], n+codewords.Slack)[:n]
		fits := codewords.Assign(t.words[k], code, k)
		if !fits {
			return explain(code)
		}
		t.longest = max(t.longest, int(t.words[k][n-1].Length()))
	}
	t.trees = len(code.Trees)
	t.treeBits = bits.Len(uint(t.trees - 1))
	t.singlesWidth = t.treeBits + t.longest
	t.perRefill = min(refillBits/max(t.longest, 1), 7)
	t.loneRoot = code.Trees[0][0] == model.Node{}
	t.absent = byte(sort.Search(n, func(i int) bool { return int(code.Symbols[i]) != i }))
	return nil
}

func (t *decodeTables) buildSingles() {
	if len(t.singles) > 0 {
		return
	}
	// Each level doubles the table of the level above and writes its own
	// codewords over the copies, so every index ends with its longest match.
	table := slices.Grow(t.singles, 1<<t.singlesWidth)
	for k := range uint32(1) << t.treeBits {
		table = append(table, k<<8)
	}
	unplaced := t.words
	for level := range uint(t.longest + 1) {
		if level > 0 {
			table = append(table, table...)
		}
		for k, words := range unplaced[:t.trees] {
			unplaced[k] = placeSingles(table, words, level, uint(k), uint(t.treeBits))
		}
	}
	t.singles = table
}

// placeSingles enters the codewords of tree k that are at a level, which come first
// in words, and returns the rest.
func placeSingles(table []uint32, words []codewords.Word, level, k, treeBits uint) []codewords.Word {
	if treeBits == 0 {
		for i, w := range words {
			if w.Length() != level {
				return words[i:]
			}
			table[w.Bits()] = uint32(w)&0xff0000 | uint32(level)
		}
		return nil
	}
	for i, w := range words {
		if w.Length() != level {
			return words[i:]
		}
		table[w.Bits()<<(treeBits%4)|k] = patchOf(w, k, treeBits)<<24 | uint32(w.Degree()<<8|level) | uint32(w)&0xff0000
	}
	return nil
}

// patchOf returns what a register must be XORed with once a codeword of tree k has been
// shifted out of it.
func patchOf(w codewords.Word, k, treeBits uint) uint32 {
	index, treeMask := w.Bits()<<(treeBits%4)|k, uint(1)<<(treeBits%4)-1
	return uint32(index>>w.Length()&treeMask ^ w.Degree())
}
