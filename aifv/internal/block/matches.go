package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

// A matcher is the memory for finding matches.
type matcher struct {
	parser   lz.Parser
	matches  []lz.Match
	probe    lz.Probe
	segments []judgedSegment
	spans    []span
	// arrays has one set for each matchesDepth. The last is also for trial parses, which
	// end before another begins.
	arrays [2]lz.Arrays
}

// parse sets a to the arrays of src, as a group of its own.
func (m *matcher) parse(a *lz.Arrays, src []byte, e *lz.Effort, entropy int) {
	m.parser.Reset(e, len(src))
	m.matches = m.parser.Parse(m.matches[:0], src, 0, nil, entropy)
	lz.Pack(a, src, 0, m.matches, lz.FirstRecent)
}

// appendMatches appends src, which it leaves as it is, as a matches content. It appends
// nothing if there is no match. s summarizes a sample of src.
func (e *Encoder) appendMatches(dst, src []byte, s cost.Summary, in scope) (_ []byte, ok bool) {
	a := &e.matcher.arrays[in.matchesDepth]
	e.matcher.parse(a, src, e.options.level().parseFor(in.depth), literalEntropy(s))
	if len(a.Tokens) == 0 {
		return dst, false
	}
	h := format.MatchesHeader{Literals: len(a.Literals), Sequences: len(a.Tokens), Lengths: len(a.Lengths), Extra: len(a.Extra)}
	return e.appendArrays((&format.Content{Method: format.Matches, Matches: h}).Append(dst), a, in), true
}

// appendArrays appends what follows the header of a matches content.
func (e *Encoder) appendArrays(dst []byte, a *lz.Arrays, in scope) []byte {
	dst = append(dst, a.Extra...)
	in = in.inner()
	in.matchesDepth++
	in.triesMatches = false // the literals have no repeats left
	if len(a.Literals) > 0 {
		dst = e.appendMatchArray(dst, a.Literals, entropy.LiteralCodes, in)
	}
	in.triesMatches = true
	dst = e.appendMatchArray(dst, a.Tokens, entropy.TokenCodes, in)
	dst = e.appendMatchArray(dst, a.Distances, entropy.DistanceCodes, in)
	if len(a.Lengths) > 0 {
		dst = e.appendMatchArray(dst, a.Lengths, entropy.LengthCodes, in)
	}
	return dst
}

// literalEntropy returns the entropy, in quarter bits, of the bytes that matches are
// likely to leave. A dominant byte mostly goes into matches.
func literalEntropy(s cost.Summary) int {
	if 3*s.Top < s.Total || s.Top == s.Total {
		return quarterBits(s)
	}
	others := cost.Summary{Entropy: max(s.Entropy-cost.BinaryEntropy(s.Top, s.Total), 0), Total: s.Total - s.Top}
	return quarterBits(others)
}

// minFilteredArray is the shortest array of matches that is worth the detector's time.
const minFilteredArray = 8 << 10

// appendMatchArray appends one array, which it uses up.
func (e *Encoder) appendMatchArray(dst, array []byte, group entropy.FixedGroup, in scope) []byte {
	switch {
	case len(array) <= entropy.MaxFixed:
		return e.coder.AppendShort(dst, array, group, e.coding(in))
	case len(array) < minFilteredArray || !in.filtersArrays:
		return e.appendCoded(dst, array, in, false)
	case in.depth < format.MaxFilterDepth:
		// The literals of a table are still numbers, and its sequences may have a period.
		if g := e.guess(array, e.shapeOf(array), e.options.level().effort); !g.isPlain() {
			dst, _ = e.appendGuess(dst, array, g, in)
			return dst
		}
	}
	return e.appendPart(dst, array, in)
}
