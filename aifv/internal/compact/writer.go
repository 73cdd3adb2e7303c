package compact

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/aifv/internal/lz"
)

// A writer packs a compact stream.
type writer struct {
	dst     []byte
	pending uint64
	count   uint // of pending bits, below 32 between calls
	tree    uint
}

// put writes up to 32 bits.
func (w *writer) put(bits, length uint) {
	w.pending |= uint64(bits) << (w.count % 64)
	if w.count += length; w.count >= 32 {
		w.dst = binary.LittleEndian.AppendUint32(w.dst, uint32(w.pending))
		w.pending, w.count = w.pending>>32, w.count-32
	}
}

// settle writes the bit that leads from tree 1 back to tree 0.
func (w *writer) settle() {
	w.put(w.tree, w.tree)
	w.tree = 0
}

func (w *writer) symbols(symbols []byte, c *code) {
	words, tree := c.words, w.tree
	for _, symbol := range symbols {
		word := words[tree%maxTrees][symbol]
		w.put(word.bits(), word.length())
		tree = word.nextTree()
	}
	w.tree = tree
}

// excess writes the excess at the start of src, and returns what follows it.
func (w *writer) excess(src []byte, c *code) []byte {
	n := 1
	if src[0] == lz.LongExcess {
		_, varint := binary.Uvarint(src[1:])
		n += varint
	}
	w.symbols(src[:n], c)
	return src[n:]
}

// sequences writes the arrays, whose last token may have no match, and ends the stream.
func (w *writer) sequences(a *lz.Arrays, codes *[kinds]*code) []byte {
	rest, excesses, extra := a.Literals, a.Lengths, reader{src: a.Extra[:cap(a.Extra)]}
	for i, token := range a.Tokens {
		w.symbols(a.Tokens[i:i+1], codes[tokens])
		count, hasExcess := lz.Token(token).Count()
		if hasExcess {
			count += excessOf(excesses)
			excesses = w.excess(excesses, codes[lengths])
		}
		if _, hasExcess := lz.Token(token).Length(); hasExcess {
			excesses = w.excess(excesses, codes[lengths])
		}
		w.symbols(rest[:count], codes[literals])
		if rest = rest[count:]; i < len(a.Distances) {
			w.symbols(a.Distances[i:i+1], codes[distances])
			if width := lz.ExtraBits(a.Distances[i]); width > 0 {
				w.settle()
				w.put(uint(extra.bits(width)), width)
			}
		}
	}
	w.symbols(rest, codes[literals])
	w.settle()
	var last [4]byte
	binary.LittleEndian.PutUint32(last[:], uint32(w.pending))
	return append(w.dst, last[:(w.count+7)/8]...)
}

func excessOf(src []byte) int {
	if src[0] < lz.LongExcess {
		return int(src[0])
	}
	more, _ := binary.Uvarint(src[1:])
	return lz.LongExcess + int(more)
}
