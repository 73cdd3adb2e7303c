package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
)

// A level is one balance of size and speed.
type level struct {
	// effort is for filters and codes. It is nil if blocks are stored.
	effort *effort
	// exhaustive codes a block in several thorough ways too, and keeps the smallest.
	exhaustive bool
	// minCut is the smallest piece into which a block is cut where its data changes,
	// or 0 if it is not cut.
	minCut int

	// parse finds matches in blocks of up to window bytes.
	parse  *lz.Effort
	window int
	// Short inputs lack the long window's advantage over gzip, and make up for it with a
	// harder search. These are for up to maxMessage and maxShort bytes, unless nil.
	messageParse, shortParse *lz.Effort
	matchPolicy
}

const (
	// maxMessage is the longest input that is parsed without a trial, which would take
	// about as long.
	maxMessage = 8 << 10
	// maxShort is the longest input that can afford a harder search.
	maxShort = DefaultSize - 1
)

var levels = [...]level{
	0: {},
	1: {effort: &quick, parse: &oneSmallTable, window: 1 << 20, messageParse: &oneTinyTable, matchPolicy: clearWins},
	2: {effort: &quick, parse: &oneTable, window: 1 << 20, messageParse: &oneTinyTable, matchPolicy: clearWins},
	3: {effort: &balanced, parse: &oneTable, window: 1 << 20, messageParse: &oneTinyTable, matchPolicy: clearWins},
	4: {effort: &balanced, parse: &twoSmallTables, window: 1 << 20, messageParse: &twoTinyTables, matchPolicy: clearWins},
	5: {effort: &balanced, parse: &twoTables, window: 1 << 20, messageParse: &twoTinyTables, matchPolicy: clearWins},
	6: {effort: &balanced, parse: &twoTables, window: 1 << 20, messageParse: &twoTinyTables, shortParse: &twoWays, matchPolicy: clearWins},
	7: {effort: &balanced, parse: &lazy, window: 4 << 20, shortParse: &deepLazy, matchPolicy: likelyWins},
	8: {effort: &balanced, exhaustive: true, minCut: 32 << 10, parse: &optimal, window: 4 << 20, matchPolicy: anyWin},
	9: {effort: &balanced, exhaustive: true, minCut: 4 << 10, parse: &optimalTwice, window: 4 << 20, matchPolicy: anyWin},
}

// An effort is where a level strikes the balance between size and speed.
type effort struct {
	coding *entropy.Effort
	// sparsePercent is the share from which splitting off a byte is considered. A
	// minority byte gains only if it comes in clusters, which its mask then shows,
	// and must save sparseGain 256ths of a bit a byte.
	sparsePercent, sparseGain int
	// refines looks further where a difference helps: for other kinds of difference, for
	// channels and for rows. It also looks for the place where the data changes its kind.
	refines bool
	// searches estimates every layout, whatever the periods suggest, and codes the best
	// few recipes for each column and each part of an array in full.
	searches bool
}

// dominantPercent is the share from which splitting off a byte pays in speed alone.
const dominantPercent = 40

var (
	quick    = effort{coding: &entropy.Quick, sparsePercent: dominantPercent}
	balanced = effort{coding: &entropy.Balanced, sparsePercent: 12, sparseGain: 16, refines: true}
	thorough = effort{coding: &entropy.Thorough, sparsePercent: 8, sparseGain: 2, refines: true, searches: true}
)

func (f *effort) triesSparse(s cost.Summary) bool { return s.Top*100 >= s.Total*f.sparsePercent }

// A matchPolicy says when matches are worth a parse.
type matchPolicy struct {
	// matchMargin is how much larger than without matches a block may be expected to come
	// out, and still be parsed. A parse takes several times as long as all the rest, so
	// the faster levels ask for a gain.
	matchMargin share
	// A filter's part is parsed if it has minMatchedPart bytes, and its trial gives less
	// than partShare. A record has many short parts, whose trials would add up.
	minMatchedPart int
	partShare      share
}

var (
	clearWins  = matchPolicy{matchMargin: -whole / 16, minMatchedPart: 12 << 10, partShare: whole * 5 / 8}
	likelyWins = matchPolicy{minMatchedPart: 4 << 10, partShare: whole * 7 / 8}
	anyWin     = matchPolicy{matchMargin: whole / 4, minMatchedPart: 512, partShare: promising}
)

// The parses. The greedy one's tables stay within a level-2 cache. Hash chains are bounded
// in depth, which keeps every level linear.
var (
	oneTinyTable   = lz.Effort{TableBits: 13, Reluctance: -3}
	twoTinyTables  = lz.Effort{TableBits: 13, Ways: 1, Reluctance: -3}
	oneSmallTable  = lz.Effort{TableBits: 14, Reluctance: 2}
	oneTable       = lz.Effort{TableBits: 16}
	twoSmallTables = lz.Effort{TableBits: 15, Ways: 1}
	twoTables      = lz.Effort{TableBits: 16, Ways: 1}
	twoWays        = lz.Effort{TableBits: 17, Ways: 2, Inserted: 32, Reluctance: -2}

	lazy = lz.Effort{Enough: 128, LookAhead: 2, Chains: [3]lz.Chain{
		{Hashed: 5, Depth: 2, LinkBits: 16}, {Hashed: 12, Depth: 2, LinkBits: 18},
	}}
	deepLazy = lz.Effort{Enough: 256, LookAhead: 2, Reluctance: -2, Chains: [3]lz.Chain{
		{Hashed: 4, Depth: 4, LinkBits: 16}, {Hashed: 9, Depth: 8, LinkBits: 18},
	}}
	optimal = lz.Effort{Enough: 256, First: &twoWays, Chains: [3]lz.Chain{
		{Hashed: 4, Depth: 4, LinkBits: 17}, {Hashed: 10, Depth: 8, LinkBits: 20},
	}}
	optimalTwice = lz.Effort{Enough: 256, First: &optimal, Chains: [3]lz.Chain{
		{Hashed: 4, Depth: 4, LinkBits: 17}, {Hashed: 7, Depth: 16, LinkBits: 20}, {Hashed: 16, Depth: 16, LinkBits: 22},
	}}
)

// parseFor returns the parse for size bytes of an input, within depth filters.
func (l *level) parseFor(size, inputSize, depth int) *lz.Effort {
	switch {
	case depth > 0 && l.exhaustive:
		// The search codes each part many times.
		return &lazy
	case size <= maxMessage && l.messageParse != nil:
		return l.messageParse
	case inputSize <= maxShort && depth == 0 && l.shortParse != nil:
		return l.shortParse
	}
	return l.parse
}
