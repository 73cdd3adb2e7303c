package content

import (
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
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
	// The dictionary suits an input if it matches at least 1/suitedShare of the bytes.
	suitedShare = 4
	// A flushed stream should hold little memory, so its tables are sized for 1/flushedShare of a head.
	flushedShare = 8
)

// addHead adds to the output what the input has of its group's head. It returns where the rest of
// the input starts.
func (e *Encoder) addHead() (rest int) {
	in, h, m, d := &e.input, &e.head, &e.matcher, e.options.Dictionary
	rest, size := in.Start, max(minHead, len(d.Content))
	if in.Start == 0 {
		expected := len(in.Group)
		if in.More {
			expected = max(expected, size/flushedShare)
		}
		h.open = true
		h.parser.Reset(d.Index(), min(size, expected))
		m.compact.Reset(d.Codes)
	}
	if h.open && in.Start < size {
		length := min(len(in.Group)-in.Start, size, e.options.Size())
		group, matched := in.Group[:in.Start+length], 0
		m.matches, matched = h.parser.Parse(m.matches[:0], group, in.Start, m.recent)
		// A long input that the dictionary does not suit is left to the filters.
		if suits := matched*suitedShare >= length; suits || length <= maxCompact {
			// The higher levels have better parsers than the head's.
			h.used, h.doubtful = true, in.isGroup() && length == len(in.Group) && (!suits || e.options.Level > DefaultLevel)
			e.addHeadBlock(&method.Array{Data: group[in.Start:], Start: in.Start})
			rest = len(group)
		}
	}
	if h.open && rest < len(in.Group) {
		h.open = false
		if rest > 0 {
			// The usual parser and the finder learn the head's bytes, for which any entropy will do.
			const entropy = 20 // quarter bits
			e.repeats = e.finder.Find(e.repeats[:0], in.Group[:rest], 0)
			m.matches = m.parser.Parse(m.matches[:0], in.Group[:rest], 0, nil, entropy)
		}
	}
	return rest
}

// addHeadBlock adds an array whose matches have been found to the output, as one block.
func (e *Encoder) addHeadBlock(a *method.Array) {
	before := len(e.out)
	e.out, _ = e.propose(e.out, a, 1)
	if len(e.out) > before {
		e.matcher.commit()
	} else {
		e.out = e.appendBlock(e.out, a, &storedPlan)
	}
}
