package compact

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/lz"
)

// A writer packs a compact stream. It is passed by value, which keeps it in registers.
type writer struct {
	pending uint64 // the bits of the stream's last, unfinished byte and after
	end     uint   // of the stream so far, in bits
	tree    uint
}

// put writes up to 32 bits to dst, which has eight bytes of room past the stream's end.
func (w writer) put(dst []byte, bits, length, nextTree uint) writer {
	at, used := w.end/8, w.end%8
	pending := w.pending | uint64(bits)<<used
	binary.LittleEndian.PutUint64(dst[at:at+8:at+8], pending)
	// The mask rounds down to whole bytes, which are finished and so leave pending.
	return writer{pending >> ((used + length) & 56), w.end + length, nextTree}
}

func (w writer) symbols(dst, symbols []byte, c *code) writer {
	words := c.words
	for _, symbol := range symbols {
		word := words[w.tree%maxTrees][symbol]
		w = w.put(dst, word.bits(), word.length(), word.nextTree())
	}
	return w
}

// appendStream appends the stream of the arrays, whose last token may have no match. It starts
// with the given number of zero bits.
func appendStream(dst []byte, zeros uint, a *lz.Arrays, codes *[kinds]*code) []byte {
	const maxSymbolSize = 3 // an escape, the bits that settle before and after it, and its byte
	symbols := len(a.Literals) + len(a.Tokens) + len(a.Lengths) + len(a.Distances)
	dst = slices.Grow(dst, maxSymbolSize*symbols+len(a.Extra)+1+8)
	a.Extra = slices.Grow(a.Extra, padding)
	room, w := dst[len(dst):cap(dst)], writer{end: zeros}
	rest, excesses, extra := a.Literals, a.Lengths, reader{src: a.Extra[:len(a.Extra)+padding]}
	for i, token := range a.Tokens {
		word := codes[tokens].words[w.tree%maxTrees][token]
		w = w.put(room, word.bits(), word.length(), word.nextTree())
		count, hasExcess := lz.Token(token).Count()
		if hasExcess {
			excess, n := lz.ParseExcess(excesses)
			w, count, excesses = w.symbols(room, excesses[:n], codes[lengths]), count+excess, excesses[n:]
		}
		if _, hasExcess := lz.Token(token).Length(); hasExcess {
			_, n := lz.ParseExcess(excesses)
			w, excesses = w.symbols(room, excesses[:n], codes[lengths]), excesses[n:]
		}
		if count > 0 {
			w, rest = w.symbols(room, rest[:count], codes[literals]), rest[count:]
		}
		if i == len(a.Distances) {
			break
		}
		word, width := codes[distances].words[w.tree%maxTrees][a.Distances[i]], lz.ExtraBits(a.Distances[i])
		w = w.put(room, word.bits(), word.length(), word.nextTree())
		// In tree 1, a one bit settles the stream before the extra bits, if there are any.
		settles := w.tree & min(width, 1)
		w = w.put(room, uint(extra.peek()&(1<<(width%64)-1))<<settles|settles, settles+width, w.tree-settles)
		extra.position += width
	}
	w = w.symbols(room, rest, codes[literals])
	w = w.put(room, w.tree, w.tree, 0) // settles the stream if it ends in tree 1
	return dst[:len(dst)+int(w.end+7)/8]
}
