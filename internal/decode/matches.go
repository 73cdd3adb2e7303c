package decode

import (
	"fmt"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/lz"
)

var errMatches = fmt.Errorf("%w: matches do not fit their arrays or their block, or one starts before its history", format.ErrCorrupt)

// A past is the bytes before a content of matches: a dictionary, and the first size bytes of the
// slice that it is decoded into.
type past struct {
	dictionary []byte
	size       int
}

// decodeMatches fills dst after its past. It decodes the literals into the end of dst, so that
// only the short arrays need scratch memory.
func (d *Decoder) decodeMatches(p past, recent *lz.Recent, dst, extra, src []byte, h format.MatchesHeader, depth int) (rest []byte, err error) {
	a := lz.Arrays{Literals: dst[len(dst)-h.Literals:], Extra: extra, Dictionary: p.dictionary}
	if h.Literals > 0 {
		if src, err = d.decode(a.Literals, src, depth); err != nil {
			return nil, err
		}
	}
	// Lengths come first, so that the other arrays give them the spare capacity that speeds up Expand.
	scratch := d.scratch.Push(h.Lengths + 2*h.Sequences)
	defer d.scratch.Pop(scratch)
	a.Lengths, a.Tokens, a.Distances = scratch[:h.Lengths], scratch[h.Lengths:][:h.Sequences], scratch[h.Lengths+h.Sequences:]
	for _, array := range [...][]byte{a.Tokens, a.Distances, a.Lengths} {
		if len(array) == 0 {
			break
		}
		if src, err = d.decode(array, src, depth); err != nil {
			return nil, err
		}
	}
	if !lz.Expand(dst, p.size, &a, recent) {
		return nil, errMatches
	}
	return src, nil
}
