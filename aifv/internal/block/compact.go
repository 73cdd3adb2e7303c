package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/compact"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

// A carry is what the matches of one block hand on to the next block of their group.
type carry struct {
	recent  lz.Recent
	compact compact.Encoder
	arrays  lz.Arrays

	// These are of the latest content, and take effect at commit.
	proposed  lz.Recent
	isCompact bool
}

func (c *carry) reset() {
	c.recent = lz.FirstRecent
	c.compact.Reset(nil)
}

// commit says that the latest content of appendGroupMatches has been kept as its block's.
func (c *carry) commit() {
	if c.recent = c.proposed; c.isCompact {
		c.compact.Commit()
	}
}

// maxCompact is the longest piece that takes the compact form. Arrays decode faster, and from
// about here on their headers no longer matter.
const maxCompact = 8 << 10

// appendGroupMatches appends the content of the block group[start:], for matches that lie in it
// and may reach back to group[0]. If the block is a whole short piece the content is compact, and
// otherwise in arrays: appendArrays is then to append their extra bits and their parts. It appends
// nothing for arrays without a match.
//
// invested is how many of the bytes are codes that later blocks are expected to repay, and that
// should not count when the content is compared with others.
func (e *Encoder) appendGroupMatches(dst, group []byte, start int, matches []lz.Match, appendArrays func([]byte, *lz.Arrays) []byte) (out []byte, invested int) {
	g, c, size := &e.group, &e.group.carry, len(group)-start
	c.isCompact = size <= maxCompact && start == g.pieceStart && len(group) == g.size
	if !c.isCompact && len(matches) == 0 {
		return dst, 0
	}
	a := &c.arrays
	c.proposed = lz.Pack(a, group, start, matches, c.recent)
	if c.isCompact {
		trailing := size
		if len(matches) > 0 {
			trailing = len(group) - int(matches[len(matches)-1].End)
		}
		dst = (&format.Content{Method: format.Compact}).Append(dst)
		return c.compact.Append(dst, compact.Block{Arrays: a, Size: size, Trailing: trailing, More: g.more, Trees: e.options.Trees})
	}
	h := format.MatchesHeader{Literals: len(a.Literals), Sequences: len(a.Tokens), Lengths: len(a.Lengths), Extra: len(a.Extra)}
	return appendArrays((&format.Content{Method: format.GroupMatches, Matches: h}).Append(dst), a), 0
}
