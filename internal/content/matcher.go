package content

import (
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/compact"
	"github.com/aifvzip/aifvzip/internal/method/matches"
)

// A matcher finds the matches of a group's blocks, and holds what one block hands on to the next.
type matcher struct {
	parser       lz.Parser
	matches, far []lz.Match
	splitter     lz.Splitter
	cuts         []int

	recent  lz.Recent
	compact compact.Encoder
	// These are of the latest proposal, and take effect at commit.
	proposed  lz.Recent
	isCompact bool
}

// reset starts a group that is expected to hold about size bytes.
func (m *matcher) reset(effort *lz.Effort, size int) {
	m.parser.Reset(effort, size)
	m.recent = lz.FirstRecent
	m.compact.Reset(nil)
}

// commit says that the blocks of the latest proposal have been kept.
func (m *matcher) commit() {
	m.recent = m.proposed
	if m.isCompact {
		m.compact.Commit()
	}
}

// These are the longest inputs that take the compact form, in a lone block and in any other.
// Arrays decode faster, but cost some 20 bytes more. Outside a lone block they also cannot use
// the codes of the group or of the dictionary.
const maxLoneCompact, maxCompact = 256, 8 << 10

// appendGroupMatches appends the blocks of a segment, with matches that may reach back to the
// start of its group. invested is how many of the bytes are codes that later blocks are expected
// to repay, and that should not count when the blocks are compared with others.
func (e *Encoder) appendGroupMatches(dst []byte, a *method.Array, literalEntropy int) (_ []byte, invested int) {
	m := &e.matcher
	m.proposed = m.recent
	if e.head.parsed {
		return e.propose(dst, a, 1)
	}
	for start, size := a.Start, e.options.Size(); start < a.Start+len(a.Data); start += size {
		end := min(start+size, a.Start+len(a.Data))
		part := method.Array{Data: e.input.Group[start:end], Start: start, Repeats: a.Repeats}
		m.far = matches.AppendLongRepeats(m.far[:0], &part)
		m.matches = m.parser.Parse(m.matches[:0], e.input.Group[:end], start, m.far, literalEntropy)
		dst, invested = e.propose(dst, &part, e.level.cutPlaces)
	}
	return dst, invested
}

// propose appends the blocks for an array whose matches have been found. It may cut the array at one of
// so many places. Only a whole input takes the compact form, so that codes which carry over are never taken back.
func (e *Encoder) propose(dst []byte, a *method.Array, cutPlaces int) (_ []byte, invested int) {
	m, group, most := &e.matcher, e.input.Group[:a.Start+len(a.Data)], maxCompact
	if e.blockOf(a).Lone {
		most = maxLoneCompact
	}
	m.isCompact = len(a.Data) <= most && len(a.Data) == len(e.input.Group)-e.input.Start
	if m.isCompact {
		return e.appendCompact(dst, a)
	}
	m.cuts = m.splitter.Cuts(m.cuts[:0], group, a.Start, m.matches, cutPlaces)
	start, first := a.Start, 0
	for _, n := range m.cuts {
		end := int(m.matches[n-1].End)
		dst = e.appendArraysBlock(dst, group[:end], start, m.matches[first:n])
		start, first = end, n
	}
	return e.appendArraysBlock(dst, group, start, m.matches[first:]), 0
}

// appendArraysBlock appends the block for group[start:], whose matches go in arrays. If there
// are none, or they gain nothing, it codes the bytes as they are.
func (e *Encoder) appendArraysBlock(dst, group []byte, start int, found []lz.Match) []byte {
	a, arrays := method.Array{Data: group[start:], Start: start}, matches.Arrays(&e.writer, 0)
	if len(found) > 0 {
		recent := lz.Pack(arrays, group, start, found, e.matcher.proposed)
		out, ok := e.closeBlock(dst, matches.AppendArrays(&e.writer, e.openBlock(dst, &a), &a, matches.GroupInfo, arrays), &a)
		if ok {
			e.matcher.proposed = recent
			return out
		}
		dst = out
	}
	return e.appendBlock(dst, &a, &codedPlan)
}

// appendCompact appends an array, which ends the group so far, as a block in the compact form.
func (e *Encoder) appendCompact(dst []byte, a *method.Array) (_ []byte, invested int) {
	m, group, arrays := &e.matcher, e.input.Group, matches.Arrays(&e.writer, 0)
	m.proposed = lz.Pack(arrays, group, a.Start, m.matches, m.recent)
	b := compact.NewBlock(arrays, a.Start, len(group), m.matches)
	b.More, b.Trees = e.input.More, e.options.Trees
	out, invested := m.compact.Append(compact.Info.AppendTag(e.openBlock(dst, a), 0), b)
	out, _ = e.closeBlock(dst, out, a)
	return out, invested
}
