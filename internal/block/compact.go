package block

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/compact"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// A carry is what the matches of one block hand on to the next block of their group.
type carry struct {
	recent  lz.Recent
	compact compact.Encoder

	// These are of the latest proposal, and take effect at commit.
	proposed  lz.Recent
	isCompact bool
}

func (c *carry) reset() {
	c.recent = lz.FirstRecent
	c.compact.Reset(nil)
}

// commit says that the blocks of the latest proposal have been kept.
func (c *carry) commit() {
	if c.recent = c.proposed; c.isCompact {
		c.compact.Commit()
	}
}

// These are the longest pieces that take the compact form, in a lone block and in any other.
// Arrays decode faster, but cost some 20 bytes more. Outside a lone block they also cannot use
// the codes of the group or of the dictionary.
const maxLoneCompact, maxCompact = 256, 8 << 10

// propose starts on the matches of an array, and reports whether they take the compact form. Only
// a whole piece does, so that codes which carry over are never taken back.
func (g *group) propose(a *choose.Array) (isCompact bool) {
	c, size, most := &g.carry, len(a.Data), maxCompact
	if g.header(size, a.Start).Link == format.Lone {
		most = maxLoneCompact
	}
	c.proposed, c.isCompact = c.recent, size <= most && size == len(g.piece.Group)-g.piece.Start
	return c.isCompact
}

// appendGroupMatches appends the blocks of a segment, with matches that may reach back to the
// start of its group. invested is how many of the bytes are codes that later blocks are expected
// to repay, and that should not count when the blocks are compared with others.
func (e *Encoder) appendGroupMatches(dst []byte, a *choose.Array, literalEntropy int) (_ []byte, invested int) {
	g, m := &e.group, &e.matcher
	group := g.piece.Group[:a.Start+len(a.Data)]
	m.far = a.AppendLongRepeats(m.far[:0], 0)
	m.groupMatches = g.parser.Parse(m.groupMatches[:0], group, a.Start, m.far, literalEntropy)

	if g.propose(a) {
		return e.appendCompact(dst, a, group, m.groupMatches)
	}
	m.cuts = m.splitter.Cuts(m.cuts[:0], group, a.Start, m.groupMatches, e.level.CutPlaces)
	start, first := a.Start, 0
	for _, n := range m.cuts {
		end := int(m.groupMatches[n-1].End)
		dst = e.appendArraysBlock(dst, group[:end], start, m.groupMatches[first:n])
		start, first = end, n
	}
	return e.appendArraysBlock(dst, group, start, m.groupMatches[first:]), 0
}

// appendArraysBlock appends the block for group[start:], whose matches go in arrays. If there
// are none, or they gain nothing, it codes the bytes as they are.
func (e *Encoder) appendArraysBlock(dst, group []byte, start int, matches []lz.Match) []byte {
	g, a, arrays := &e.group, choose.Array{Data: group[start:], Start: start}, &e.matcher.arrays[0]
	if len(matches) > 0 {
		recent := lz.Pack(arrays, group, start, matches, g.carry.proposed)
		out, ok := g.closeBlock(dst, e.appendArrays(e.openBlock(dst, &a), &a, format.GroupMatches, arrays), &a)
		if dst = out; ok {
			g.carry.proposed = recent
			return dst
		}
	}
	return e.appendBlock(dst, &a, &choose.Plan{Method: format.Coded})
}

// appendCompact appends an array, which ends the group so far, as a block in the compact form.
func (e *Encoder) appendCompact(dst []byte, a *choose.Array, group []byte, matches []lz.Match) (_ []byte, invested int) {
	g, arrays := &e.group, &e.matcher.arrays[0]
	g.carry.proposed = lz.Pack(arrays, group, a.Start, matches, g.carry.recent)
	b := compact.NewBlock(arrays, a.Start, len(group), matches)
	b.More, b.Trees = g.piece.More, e.options.Trees
	out, invested := g.carry.compact.Append((&format.Content{Method: format.Compact}).Append(g.openBlock(dst, a)), b)
	out, _ = g.closeBlock(dst, out, a)
	return out, invested
}
