package block

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/entropy"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// A matcher is the memory for finding matches.
type matcher struct {
	// parser and matches are for an array on its own. The group has a parser too, whose matches
	// must outlast the writing of their arrays.
	parser                     lz.Parser
	matches, groupMatches, far []lz.Match
	splitter                   lz.Splitter
	cuts                       []int
	// arrays has a set for each depth, since the arrays of matches may have matches too.
	arrays [format.MaxFilterDepth]lz.Arrays
}

// appendMatches appends an array as literals and copies of its own earlier bytes. literalEntropy is in
// quarter bits.
func (e *Encoder) appendMatches(dst []byte, a *choose.Array, literalEntropy int) []byte {
	m, effort := &e.matcher, e.level.PartParser
	if a.Depth == 0 {
		effort = e.level.Parser
	}
	m.parser.Reset(effort, len(a.Data))
	m.far = a.AppendLongRepeats(m.far[:0], a.Start)
	m.matches = m.parser.Parse(m.matches[:0], a.Data, 0, m.far, literalEntropy)
	if len(m.matches) == 0 {
		if len(a.Data) <= entropy.MaxFixed {
			return e.coder.AppendShort(dst, a.Data, entropy.LiteralCodes, e.coding)
		}
		return dst
	}
	arrays := &m.arrays[a.Depth]
	lz.Pack(arrays, a.Data, 0, m.matches, lz.FirstRecent)
	return e.appendArrays(dst, a, format.Matches, arrays)
}

// appendArrays appends a Matches or GroupMatches content.
func (e *Encoder) appendArrays(dst []byte, a *choose.Array, method format.Method, arrays *lz.Arrays) []byte {
	h := format.MatchesHeader{Literals: len(arrays.Literals), Sequences: len(arrays.Tokens), Lengths: len(arrays.Lengths), Extra: len(arrays.Extra)}
	dst = append((&format.Content{Method: method, Matches: h}).Append(dst), arrays.Extra...)
	for _, array := range [...]struct {
		data  []byte
		codes entropy.FixedGroup
	}{
		{arrays.Literals, entropy.LiteralCodes}, {arrays.Tokens, entropy.TokenCodes},
		{arrays.Distances, entropy.DistanceCodes}, {arrays.Lengths, entropy.LengthCodes},
	} {
		switch {
		case len(array.data) > entropy.MaxFixed:
			dst = e.appendPart(dst, a.MatchesPart(array.data, array.codes == entropy.LiteralCodes))
		case len(array.data) > 0:
			dst = e.coder.AppendShort(dst, array.data, array.codes, e.coding)
		}
	}
	return dst
}
