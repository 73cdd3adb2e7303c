package stream

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/codewords"
	"github.com/aifvzip/aifvzip/internal/simd"
	"github.com/aifvzip/aifvzip/model"
)

// encodeTables is a code in the forms that the encoding kernels read. Either the scalar
// kernels' table is filled or those of the vector kernels, whichever this CPU needs.
type encodeTables struct {
	trees int // 0 if there is no code

	// Byte k of next[symbol] is 8 × the tree that follows symbol in tree k.
	// Shifting by the last such byte finds the next, so the chain from symbol
	// to symbol does not wait for a load.
	next [256]uint64

	// For the scalar kernels, words[tree][symbol] has the codeword in its top bits, last bit
	// highest, and the length in its low byte; or it is missingWord.
	words [model.MaxTrees][256]uint64

	// For the AVX2 kernel, short[256×tree + symbol] has the codeword in its top bits and the
	// length in its low four; or it is missingLength. short[noSymbol] is zero, and the entry
	// after it lets the kernel load four bytes there.
	short [noSymbol + 2]uint16
	// With two trees, bit symbol/16%8 of masterRows[tree][symbol/128][symbol%16] is the
	// symbol's degree.
	masterRows [2][2][16]byte

	// The rest is for the AVX-512 kernel, and valid only if fitsAVX512.
	fitsAVX512 bool
	// longRuns is whether any four codewords take a byte or more.
	longRuns bool
	// The low and high bytes of short.
	low, high [model.MaxTrees][256]byte
	// With two trees, bit 4×tree + symbol%4 of masters[symbol/4] is the symbol's degree.
	masters [64]byte
	// With more, byte k of maps[mapOf[symbol]] is the tree that follows symbol in tree k.
	maps  [16]uint64
	mapOf [256]byte
}

const (
	// missingWord has no bits. Kernels add up whole words to count bits, so
	// missing symbols are counted above the low byte for free.
	missingWord = 1 << 8
	// missingLength is longer than any codeword, which lets a vector kernel spot it.
	missingLength = MaxLength + 1
	// noSymbol is the index in encodeTables.short that fills up a vector past the input.
	noSymbol = model.MaxTrees * 256
)

// allMissing is the tables of a tree with no symbols.
var allMissing = func() (t struct {
	short [256]uint16
	words [256]uint64
	low   [256]byte
}) {
	for s := range t.words {
		t.short[s], t.words[s], t.low[s] = missingLength, missingWord, missingLength
	}
	return t
}()

// reset fills the tables for a code. After an error they have none.
func (t *encodeTables) reset(code *model.Code) error {
	t.trees = 0
	if err := checkOutline(code); err != nil {
		return err
	}
	m := len(code.Trees)
	if m > 2 || !simd.AVX2 { // the vector kernels need next only for more than two trees
		clear(t.next[:])
	}
	t.masterRows, t.masters, t.longRuns = [2][2][16]byte{}, [64]byte{}, true

	var memory [model.MaxSymbols + codewords.Slack]codewords.Word
	words := memory[:len(code.Symbols)]
	for k := range code.Trees {
		fits := codewords.Assign(words, code, k)
		if !fits {
			return explain(code)
		}
		t.setCodewords(k, words)
		if m > 1 {
			t.setMasters(uint(k), words)
		}
		t.longRuns = t.longRuns && words[0].Length() >= 2
	}
	t.trees = m
	t.fitsAVX512 = simd.AVX512 && (m <= 2 || t.setMaps(code.Symbols))
	return nil
}

// setCodewords enters the bits and lengths of tree k.
func (t *encodeTables) setCodewords(k int, words []codewords.Word) {
	if !simd.AVX2 {
		long := &t.words[k]
		*long = allMissing.words
		for _, w := range words {
			long[w.Symbol()] = uint64(w.Bits()<<((16-w.Length())%32))<<48 | uint64(w.Length())
		}
		return
	}
	short, low, high := (*[256]uint16)(t.short[256*k:]), &t.low[k], &t.high[k]
	*short, *low = allMissing.short, allMissing.low
	for _, w := range words {
		entry := w.Bits()<<((16-w.Length())%32) | w.Length()
		short[w.Symbol()], low[w.Symbol()], high[w.Symbol()] = uint16(entry), byte(entry), byte(entry>>8)
	}
}

// lacks reports whether a symbol is not in the code.
func (t *encodeTables) lacks(symbol byte) bool {
	if simd.AVX2 {
		return t.short[symbol] == missingLength
	}
	return t.words[0][symbol] == missingWord
}

// setMasters enters the degrees of tree k.
func (t *encodeTables) setMasters(k uint, words []codewords.Word) {
	for _, w := range words {
		if s := w.Symbol(); w.Degree() > 0 {
			t.next[s] |= uint64(w.Degree()) << ((8*k + 3) % 64)
			t.masterRows[k%2][s/128][s%16] |= 1 << (s / 16 % 8)
			t.masters[s/4] |= 1 << (k%2*4 + uint(s%4))
		}
	}
}

// setMaps puts next into maps and mapOf, and reports whether it fits there.
func (t *encodeTables) setMaps(symbols []byte) bool {
	// Most symbols are leaves in every tree, as map 0 says.
	maps := append(t.maps[:0], 0)
	clear(t.mapOf[:])
	for _, s := range symbols {
		i := slices.Index(maps, t.next[s]/8)
		if i < 0 {
			i = len(maps)
			if i == len(t.maps) {
				return false
			}
			maps = append(maps, t.next[s]/8)
		}
		t.mapOf[s] = byte(i)
	}
	return true
}
