//go:build !purego

package stream

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/codewords"
	"github.com/aifvzip/aifvzip/internal/simd"
)

// A pairDecoder decodes two symbols with one look-up, where both fit in its index. That suits
// codewords that are too long for batches to repay their dearer look-ups. Its Go twin is the
// decoder of singles.
type pairDecoder struct {
	tables *pairTables // allocated on first use
	built  bool        // for the present code
}

// pairTables is a code of one or two trees, as the kernel reads it.
type pairTables struct {
	// entries is indexed as decodeTables.singles is, but by pairBits stream bits:
	//
	//	byte 0: bits to shift   1: patch   2: the first symbol   3: the second, or filler
	entries [2 << pairBits]uint32
	// filler has, in every byte, a symbol that is never the second of an entry.
	filler [16]byte

	// seconds[tree][1<<b:][:1<<b] is used in building. For each value of b bits it has what the
	// symbol that they settle adds to an entry, or else the filler alone.
	seconds [2][1 << pairBits]uint32

	// The symbols of a round gather in a vector. Take the mask of its second symbols that
	// are the filler. Then shuffles[mask] and the next quadword are the shuffle that drops
	// those, and counts[mask] is how many symbols are left.
	shuffles, counts [secondsMask + 2]uint64
}

const (
	// A refill is enough for pairsPerRound look-ups of pairBits each.
	pairBits = refillBits / pairsPerRound
	// secondsMask has a bit for each byte of a round that is a second symbol.
	secondsMask = 0b10_10_10_10_10
	// Below minPairBits a symbol, batches are faster. Above maxPairBits, too few pairs fit.
	minPairBits, maxPairBits = 2.5, 5.5
	// Building a tree's entries counts as pairTableBytes more input, which keeps short parts
	// below maxPairBits by as much as they need to repay it.
	pairTableBytes = 2000
)

func (p *pairDecoder) reset() { p.built = false }

// plan reports whether n symbols decode fastest by pairs, and if so has the tables ready.
// packed is as for planBatches.
func (p *pairDecoder) plan(code *decodeTables, n, packed int) bool {
	if !simd.AVX2 || code.trees > 2 || code.longest > pairBits ||
		8*float64(packed) < minPairBits*float64(n) || 8*float64(packed+pairTableBytes*code.trees) > maxPairBits*float64(n) {
		return false
	}
	for _, words := range code.words[:code.trees] {
		if words[0].Length() == 0 {
			return false
		}
	}
	if p.tables == nil {
		p.tables = newPairTables()
	}
	if !p.built {
		p.tables.build(code)
		p.built = true
	}
	return true
}

func (p *pairDecoder) decode(l *lanes, code *decodeTables, dst, src []byte, rounds int) {
	decodePairsAVX2(l, code, dst, src, rounds, p.tables)
}

func newPairTables() *pairTables {
	t := new(pairTables)
	for mask := secondsMask; ; mask = (mask - 1) & secondsMask {
		var shuffle [16]byte
		for i := range byte(2 * pairsPerRound) {
			if mask>>i&1 == 0 {
				shuffle[t.counts[mask]] = i
				t.counts[mask]++
			}
		}
		t.shuffles[mask], t.shuffles[mask+1] = binary.LittleEndian.Uint64(shuffle[:]), binary.LittleEndian.Uint64(shuffle[8:])
		if mask == 0 {
			return t
		}
	}
}

// build fills the entries for a code that has no empty codeword.
func (t *pairTables) build(code *decodeTables) {
	filler := code.words[0][len(code.words[0])-1].Symbol() // the rarest
	for i := range t.filler {
		t.filler[i] = filler
	}
	shortest := min(code.words[0][0].Length(), code.words[code.trees-1][0].Length())
	for k, words := range code.words[:code.trees] {
		t.setSeconds(uint(k), words, pairBits-shortest, uint(code.treeBits))
	}

	// Where no codeword matches, an entry neither shifts nor changes tree, as in singles.
	entries := t.entries[:1<<(pairBits+code.treeBits)]
	entries[0] = uint32(filler) << 24
	for n := 1; n < len(entries); {
		n += copy(entries[n:], entries[:n])
	}
	// Longer codewords come later, so they replace a master where they lie below it.
	treeBits := uint(code.treeBits % 2)
	for k, words := range code.words[:code.trees] {
		for _, w := range words {
			index, size := w.Bits()<<treeBits|uint(k), 1<<pairBits>>w.Length()
			first := uint32(w.Symbol())<<16 | uint32(w.Length())
			placePairs(entries[index:], t.seconds[w.Degree()%2][size:2*size], first, patchOf(w, uint(k), treeBits), 1<<(w.Length()+treeBits))
		}
	}
}

// setSeconds fills seconds[k] for up to so many bits. The filler has been chosen.
func (t *pairTables) setSeconds(k uint, words []codewords.Word, bits, treeBits uint) {
	seconds, filler := t.seconds[k][:], t.filler[0]
	seconds[1] = uint32(filler) << 24
	// Each table doubles the one before, and adds the codewords that one more bit settles.
	// A master is settled by the two bits after it, if they are not both zero.
	leaves, masters := words, words
	for b := uint(1); b <= bits; b++ {
		narrow, table := seconds[1<<b/2:1<<b], seconds[1<<b:2<<b]
		copy(table[copy(table, narrow):], narrow)
		set := func(w codewords.Word, after uint) {
			if w.Symbol() != filler {
				table[after<<w.Length()|w.Bits()] = uint32(w.Symbol())<<24 | patchOf(w, k, treeBits)<<8 | uint32(w.Length())
			}
		}
		for ; len(leaves) > 0 && leaves[0].Length() == b; leaves = leaves[1:] {
			if leaves[0].Degree() == 0 {
				set(leaves[0], 0)
			}
		}
		for ; treeBits > 0 && len(masters) > 0 && masters[0].Length()+2 == b; masters = masters[1:] {
			for after := uint(1); after < 4 && masters[0].Degree() > 0; after++ {
				set(masters[0], after)
			}
		}
	}
}

// placePairs sets every step-th entry to first and one of seconds. patch is that of the first
// symbol, for the entries in which it is alone.
//
//go:noinline
func placePairs(entries, seconds []uint32, first, patch uint32, step uint) {
	at, alone := uint(0), first|patch<<8
	for _, second := range seconds {
		entry := first
		if byte(second) == 0 {
			entry = alone
		}
		entries[at] = entry + second
		at += step
	}
}

// decodePairsAVX2 is a kernel as in decode_go.go, but stores pairStore bytes in each round.
//
//go:noescape
func decodePairsAVX2(l *lanes, t *decodeTables, dst, src []byte, rounds int, pairs *pairTables)
