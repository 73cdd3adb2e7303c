//go:build !purego

package stream

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/codewords"
	"github.com/aifvzip/aifvzip/model"
)

// wideTables is a regular code (see [model.Builder.Regularize]) in tables small
// enough for vector registers.
//
// A codeword's prefix settles its length and degree. With the rest of its bits, the
// suffix, it gives a rank, which names the symbol. Trees 0 and 2 share the first bank
// of each table, and trees 1 and 3 the second. Where there are more than two trees,
// a prefix has six bits, and the seventh bit of an index tells those of a bank apart.
type wideTables struct {
	// An entry has the length in its low four bits, and the next tree as treeBits gives
	// it. Where no codeword matches, the entry has no length and keeps the tree, so the
	// stream is still there when finish checks its last symbol.
	entries [2][128]byte
	// The low bits of a rank are zero where the suffix goes.
	ranks   [2][128]byte
	symbols [2][256]byte

	// If hasGaps, some prefix has suffixes that no codeword uses. They decode to the
	// byte that fills absent, which the code lacks.
	absent  [MaxWideStreams]byte
	hasGaps bool

	prefixBits  uint8
	prefixMask  uint32   // in each byte
	suffixAt    uint64   // in each byte, where in a quadword the suffix of its word starts
	suffixMasks [16]byte // by length
	shape       int
}

// The shape of the tables chooses among the kernel's loops.
const (
	over128   = 1 << iota // ranks in a bank
	twoTrees              // exactly
	moreTrees             // than two
)

// treeBits returns the bits of an entry that lead to tree k: the bank in bit 7, and
// the tree within it in bit 6.
func treeBits(k uint) byte { return byte(k<<7 | k>>1<<6) }

// reset builds the tables for a code whose codewords are assigned. It reports
// whether the code is regular and its ranks fit.
func (t *wideTables) reset(code *decodeTables) bool {
	if code.loneRoot || code.trees > model.MaxRegularTrees {
		return false
	}
	const everyByte = 0x0101010101010101
	t.prefixBits = uint8(8 - max(code.treeBits, 1))
	t.prefixMask = uint32(everyByte>>32) * (1<<t.prefixBits - 1)
	t.suffixAt = 0x3030202010100000 + everyByte*uint64(t.prefixBits)
	for length := range uint8(len(t.suffixMasks)) {
		t.suffixMasks[length] = 1<<(max(length, t.prefixBits)-t.prefixBits) - 1
	}
	for i := 0; i < len(t.absent); i += 8 {
		binary.LittleEndian.PutUint64(t.absent[i:], everyByte*uint64(code.absent))
	}
	for i := 0; i < len(t.symbols[0]); i += len(t.absent) {
		copy(t.symbols[0][i:], t.absent[:])
	}
	t.symbols[1], t.hasGaps = t.symbols[0], false

	var ranks [2]int
	for k, words := range code.words[:code.trees] {
		ranks[k%2] = t.addTree(uint(k), words, ranks[k%2])
		if ranks[k%2] > len(t.symbols[0]) {
			return false
		}
	}
	t.shape = [...]int{0, twoTrees, moreTrees}[code.treeBits]
	if max(ranks[0], ranks[1]) > 128 {
		t.shape |= over128
	}
	return true
}

// addTree enters tree k, with ranks from next on, and returns the first rank that it
// leaves free. That is past the table if the tree does not fit or is not regular.
func (t *wideTables) addTree(k uint, words []codewords.Word, next int) int {
	const unfit = model.MaxSymbols + 1
	width := uint(t.prefixBits % 8)
	entries, ranks := t.entries[k%2][k/2<<width:], t.ranks[k%2][k/2<<width:]
	symbols := &t.symbols[k%2]

	// Long codewords with the same prefix, length and degree are a group, and are
	// neighbours in words. The longest take the first ranks, so that one rounding aligns
	// the ranks of all groups.
	const lengthAndDegree = 0xff << 24
	var keys [128]codewords.Word
	var firstRanks [len(keys)]uint8
	groups, key, keyMask, rank := 0, codewords.Word(0), lengthAndDegree|(codewords.Word(1)<<width-1), uint8(0)
	suffixes := int(t.suffixMasks[words[len(words)-1].Length()])
	next = (next + suffixes) &^ suffixes
	short, gapless := len(words), next+len(words)
	for ; short > 0 && words[short-1].Length() > width; short-- {
		w := words[short-1]
		if w&keyMask != key {
			if groups == len(keys) {
				return unfit
			}
			key, rank = w&keyMask, uint8(next)
			keys[groups], firstRanks[groups] = key, rank
			groups, next = groups+1, next+1<<((w.Length()-width)%8)
		}
		symbols[rank|uint8(w.Bits()>>width)] = w.Symbol()
	}

	// Each level doubles the tables of the level above, as in buildSingles.
	entries[0] = treeBits(k)
	words = words[:short]
	for level := range width + 1 {
		half := 1 << level / 2
		copy(entries[half:], entries[:half])
		copy(ranks[half:], ranks[:half])
		for ; len(words) > 0 && words[0].Length() == level; words = words[1:] {
			w := words[0]
			if w.Degree() > 0 && level+w.Degree() >= width {
				return unfit
			}
			entries[w.Bits()], ranks[w.Bits()], symbols[uint8(next)] = treeBits(w.Degree())|byte(level), uint8(next), w.Symbol()
			next++
		}
	}

	for i, key := range keys[:groups] {
		if key.Degree() > 0 || uint(entries[key.Bits()]%16) > width {
			return unfit
		}
		entries[key.Bits()], ranks[key.Bits()] = byte(key.Length()), firstRanks[i]
	}
	t.hasGaps = t.hasGaps || next != gapless
	return next
}
