package block

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// A head is the start of a group, in which matches are sought in the dictionary too. Its parser
// never copies or clears the dictionary, so that a short message stays cheap. After the head, the
// group's own bytes are the better history, and the usual parser and the filters take over.
type head struct {
	parser lz.DictionaryParser
	// used says that the group has a head, and open that the usual parser has not yet taken over.
	used, open bool
	// doubtful says that the head is the whole group, and may be smaller without the dictionary.
	doubtful bool
}

const (
	// minHead is the length of a head, unless the dictionary is longer.
	minHead = 32 << 10
	// The dictionary suits a piece if it matches at least 1/suitedShare of the bytes.
	suitedShare = 4
	// A flushed stream should hold little memory, so its tables are sized for 1/flushedShare of a head.
	flushedShare = 8
)

// addHead adds to the output what the piece has of its group's head. It returns where the rest of
// the piece starts.
func (e *Encoder) addHead() (rest int) {
	g, h, m, d := &e.group, &e.group.head, &e.matcher, e.options.Dictionary
	p, size := &g.piece, max(minHead, len(d.Content))
	if rest = p.Start; rest == 0 {
		expected := len(p.Group)
		if p.More {
			expected = max(expected, size/flushedShare)
		}
		h.open = true
		h.parser.Reset(d.Index(), min(size, expected))
		g.carry.compact.Reset(d.Codes)
	}
	if h.open && p.Start < size {
		length := min(len(p.Group)-p.Start, size, e.options.Size())
		group, matched := p.Group[:p.Start+length], 0
		m.groupMatches, matched = h.parser.Parse(m.groupMatches[:0], group, p.Start, g.carry.recent)
		// A long piece that the dictionary does not suit is left to the filters.
		if suits := matched*suitedShare >= length; suits || length <= maxCompact {
			// The higher levels have better parsers than the head's.
			h.used, h.doubtful = true, p.isGroup() && length == len(p.Group) && (!suits || e.options.Level > DefaultLevel)
			e.addHeadBlock(group, m.groupMatches)
			rest = len(group)
		}
	}
	if h.open && rest < len(p.Group) {
		if h.open = false; rest > 0 {
			// The usual parser and the finder learn the head's bytes, for which any entropy will do.
			const entropy = 20 // quarter bits
			e.repeats = g.finder.Find(e.repeats[:0], p.Group[:rest], 0)
			m.groupMatches = g.parser.Parse(m.groupMatches[:0], p.Group[:rest], 0, nil, entropy)
		}
	}
	return rest
}

// addHeadBlock adds the bytes of group from the piece's start on to the output, as one block.
func (e *Encoder) addHeadBlock(group []byte, matches []lz.Match) {
	g, before := &e.group, len(e.out)
	a := choose.Array{Data: group[g.piece.Start:], Start: g.piece.Start}
	if g.propose(&a) {
		e.out, _ = e.appendCompact(e.out, &a, group, matches)
	} else {
		e.out = e.appendArraysBlock(e.out, group, a.Start, matches)
	}
	if len(e.out) > before {
		g.carry.commit()
	} else {
		e.out = e.appendBlock(e.out, &a, &choose.Plan{Method: format.Stored})
	}
}
