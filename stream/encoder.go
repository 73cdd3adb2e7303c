package stream

import (
	"fmt"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/model"
)

// An Encoder packs bytes with one code. It is safe for concurrent use, except
// for Reset.
type Encoder struct {
	tables encodeTables
}

// encodeTables is a code in the forms that the encoding kernels read.
type encodeTables struct {
	trees int // 0 if there is no code

	// words[tree][symbol] has the codeword in its top bits, last bit highest,
	// and the length in its low byte; or it is missingWord.
	words [model.MaxTrees][256]uint64
	// Byte k of next[symbol] is 8 × the tree that follows symbol in tree k.
	// Shifting by the last such byte finds the next, so the chain from symbol
	// to symbol does not wait for a load.
	next [256]uint64

	// The rest is for the vector kernel, and valid only if vectorReady.
	vectorReady bool
	// longRuns is whether any four codewords take a byte or more.
	longRuns bool
	// The low and high bytes of a 16-bit form of words, with the length in its low four bits.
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
	// missingLength marks a missing symbol in encodeTables.low.
	missingLength = MaxLength + 1
)

// A packer is the state of a stream between kernel calls.
type packer struct {
	bits    uint64 // the bits not yet in a whole byte, at the top
	count   uint64 // how many of them, 0 to 7
	tree    uint64
	missing bool
}

// packedBound is the room that a kernel needs for n symbols: its last store is
// a whole vector.
func packedBound(n int) int { return n*missingLength/8 + 1 + 64 }

// encodeChunk bounds the work of a kernel call, and the room reserved for it.
const encodeChunk = 8 << 10

// NewEncoder returns an Encoder for code, which must be valid and have no
// codeword longer than MaxLength.
func NewEncoder(code *model.Code) (*Encoder, error) {
	e := new(Encoder)
	if err := e.Reset(code); err != nil {
		return nil, err
	}
	return e, nil
}

// Reset makes e an Encoder for code, without allocating. It works on the zero
// value. After an error e has no code.
func (e *Encoder) Reset(code *model.Code) error {
	t := &e.tables
	t.trees = 0
	if err := checkOutline(code); err != nil {
		return err
	}

	clear(t.next[:])
	t.longRuns = true
	var memory [model.MaxSymbols + wordsSlack]codeword
	words := memory[:len(code.Symbols)]
	for k := range code.Trees {
		if err := assignCodewords(words, code, k); err != nil {
			return err
		}
		table, low, high := &t.words[k], &t.low[k], &t.high[k]
		if len(words) < model.MaxSymbols {
			*table, *low = allMissing.words, allMissing.low
		}
		for _, w := range words {
			top := w.bits() << ((16 - w.length()) % 32)
			table[w.symbol()] = uint64(top)<<48 | uint64(w.length())
			low[w.symbol()], high[w.symbol()] = byte(top|w.length()), byte(top>>8)
		}
		if len(code.Trees) > 1 {
			for _, w := range words {
				t.next[w.symbol()] |= uint64(w.degree()) << ((8*k + 3) % 64)
			}
		}
		t.longRuns = t.longRuns && words[0].length() >= 2
	}
	t.trees = len(code.Trees)
	t.vectorReady = useAVX512 && t.setVectorTrees(code.Symbols)
	return nil
}

// setVectorTrees puts next into the form that the vector kernel reads, if it fits there.
func (t *encodeTables) setVectorTrees(symbols []byte) bool {
	switch {
	case t.trees == 2:
		clear(t.masters[:])
		for _, s := range symbols {
			t.masters[s/4] |= byte(t.next[s]>>3|t.next[s]>>7) << (s % 4)
		}
	case t.trees > 2:
		// Most symbols are leaves in every tree, as map 0 says.
		maps := append(t.maps[:0], 0)
		clear(t.mapOf[:])
		for _, s := range symbols {
			i := slices.Index(maps, t.next[s]/8)
			if i < 0 {
				if i = len(maps); i == len(t.maps) {
					return false
				}
				maps = append(maps, t.next[s]/8)
			}
			t.mapOf[s] = byte(i)
		}
	}
	return true
}

// allMissing is the tables of a tree with no symbols.
var allMissing = func() (t struct {
	words [256]uint64
	low   [256]byte
}) {
	for s := range t.words {
		t.words[s], t.low[s] = missingWord, missingLength
	}
	return t
}()

// Encode appends src to dst as one stream. It may write to the capacity of dst
// past the result, unless src lies there. If the code lacks a byte of src, the
// error wraps ErrSymbol and dst is returned at its old length.
func (e *Encoder) Encode(dst, src []byte) ([]byte, error) {
	var size [1]int
	return e.EncodeStreams(dst, src, size[:])
}

// EncodeStreams is like Encode, but appends s = len(sizes) streams back to back
// and puts their lengths in sizes. Stream k holds src[k×n/s : (k+1)×n/s], where
// n is len(src).
func (e *Encoder) EncodeStreams(dst, src []byte, sizes []int) ([]byte, error) {
	if len(sizes) < 1 || len(sizes) > MaxStreams {
		return dst, errStreamCount
	}
	return e.EncodeWide(dst, src, sizes)
}

// EncodeWide is EncodeStreams for up to MaxWideStreams streams.
func (e *Encoder) EncodeWide(dst, src []byte, sizes []int) ([]byte, error) {
	if e.tables.trees == 0 {
		return dst, errNoCode
	}
	if len(sizes) < 1 || len(sizes) > MaxWideStreams {
		return dst, errWideCount
	}
	out := buffer.ClipIfOverlapping(dst, src)
	var starts [MaxWideStreams + 1]int
	cut(starts[:len(sizes)+1], len(src))
	for k := range sizes {
		start := len(out)
		var missing bool
		out, missing = e.appendStream(out, src[starts[k]:starts[k+1]])
		if missing {
			return dst, e.missingSymbol(src)
		}
		sizes[k] = len(out) - start
	}
	return out, nil
}

// missingSymbol returns the error for the first byte of src that the code lacks. There may
// no longer be one, if another goroutine is changing src.
func (e *Encoder) missingSymbol(src []byte) error {
	for at, s := range src {
		if e.tables.words[0][s] == missingWord {
			return fmt.Errorf("%w: byte %#02x at offset %d", ErrSymbol, s, at)
		}
	}
	return ErrSymbol
}

func (e *Encoder) appendStream(dst, src []byte) (_ []byte, missing bool) {
	var p packer
	for len(src) > 0 {
		chunk := src[:min(len(src), encodeChunk)]
		dst = slices.Grow(dst, packedBound(len(chunk)))
		var read, written int
		if room := dst[len(dst):cap(dst)]; len(chunk) >= 4 {
			read, written = encodeGroups(&p, &e.tables, room, chunk)
		} else {
			read, written = encodeTail(&p, &e.tables, room, chunk)
		}
		dst, src = dst[:len(dst)+written], src[read:]
	}
	last := byte(p.bits>>56)>>(8-p.count) | 1<<p.count
	return append(dst, last), p.missing
}
