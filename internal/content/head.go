package content

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/matches"
)

// A head is the start of a group, in which matches are sought in the dictionary too. Its parser
// never copies or clears the dictionary, so that a short message stays cheap. After the head, the
// group's own bytes are the better history, and the usual parser and the filters take over.
type head struct {
	parser lz.DictionaryParser
	// used says that the group has a head, and open that the usual parser has not yet taken over.
	used, open bool
	// parsed says that the matcher holds the matches of the array that is being written.
	parsed bool
	// The latest block of the head stands for size bytes, and takes packed. sure says that it gains from the dictionary.
	size, packed int
	sure         bool
}

const (
	// minHead is the length of a head, unless the dictionary is longer.
	minHead = 32 << 10
	// The dictionary suits an input if it matches at least 1/suitedShare of the bytes.
	suitedShare = 4
	// A flushed stream should hold little memory, so its tables are sized for 1/flushedShare of a head.
	flushedShare = 8
)

// isDoubtful reports whether a whole group of size bytes, which has been packed with its head, may be smaller
// without the dictionary. A head keeps the filters from the start of a longer group, which shows if it has come
// out larger for its length than the rest.
func (h *head) isDoubtful(size, packed int) bool {
	if !h.used || h.size == size {
		return h.used && !h.sure
	}
	const tolerance = cost.Percent / 2
	atRateOfRest := cost.Bytes(packed-h.packed).Scaled(h.size, size-h.size)
	return size < 2*h.size || cost.Bytes(h.packed)-atRateOfRest > cost.Bytes(packed).Times(tolerance)
}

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
		rest = e.addHeadBlock(min(len(in.Group)-in.Start, size, e.options.Size()))
	}
	if h.open && rest < len(in.Group) {
		h.open = false
		if rest > 0 {
			// The usual parser and the finder learn the head's bytes, for which any entropy will do.
			const entropy = 20 // quarter bits
			e.repeats = e.finder.Find(e.repeats[:0], in.Group[:rest], 0, lz.AnchorSpacing)
			m.matches = m.parser.Parse(m.matches[:0], in.Group[:rest], 0, nil, entropy)
		}
	}
	return rest
}

// addHeadBlock adds the first length bytes of the input to the output, and returns where they end. It adds
// nothing if they are many and the dictionary does not suit them.
func (e *Encoder) addHeadBlock(length int) (end int) {
	in, h, m := &e.input, &e.head, &e.matcher
	// The head's parser is slow, so a long input is judged by its start.
	const judgedShare = 8
	judged, matched := min(length, max(length/judgedShare, minHead)), 0
	m.matches, matched = h.parser.Parse(m.matches[:0], in.Group[:in.Start+judged], in.Start, m.recent)
	suits := matched*suitedShare >= judged
	if !suits && length > maxCompact {
		return in.Start
	}
	if judged < length {
		m.matches, _ = h.parser.Parse(m.matches, in.Group[:in.Start+length], in.Start+judged, m.recent)
	}

	// The matches come first. They are the only plan for short text, which no filter suits.
	a, before := method.Array{Data: in.Group[in.Start:][:length], Start: in.Start, NoMatches: true}, len(e.out)
	plans := append(e.segmentPlans[:0], method.Plan{Method: matches.Info})
	text := isText(a.Data)
	if !text {
		plans = e.rank(plans, a)
	}
	a.NoMatches, e.segmentPlans, h.used, h.parsed = false, plans, true, true
	var kept *method.Info
	e.out, kept = e.appendBest(e.out, &a, plans)
	if kept == matches.Info {
		m.commit()
	}
	// The higher levels have better parsers than the head's, and longer inputs have more use for filters. Numbers can
	// match the dictionary by chance, and a level without filters has no other size to compare with.
	h.sure = suits && length <= maxCompact && e.options.Level <= DefaultLevel && (text || e.level.Search != method.ParseOnly)
	h.parsed, h.size, h.packed = false, length, len(e.out)-before
	return in.Start + length
}
