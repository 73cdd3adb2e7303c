package block

import (
	"cmp"

	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

const (
	// DefaultLevel applies where the user names none.
	DefaultLevel = 6
	// DefaultSize is the longest block without matches. Numbers drift, so their codes
	// should be renewed this often.
	DefaultSize = 256 << 10
	// MaxElementSize is the widest element or record that version 2 splits into columns.
	MaxElementSize = format.MaxRecordSize

	// maxMessage is the longest input that is parsed without a trial, which would take
	// about as long.
	maxMessage = 8 << 10
	// maxShort is the longest input that can afford a harder search.
	maxShort = DefaultSize - 1
)

// Options are checked by the caller and have their defaults filled in.
type Options struct {
	Level       int // 1 to 9, or 0 to store
	Trees       int // 1 to model.MaxTrees
	ElementSize int // 1 to MaxElementSize, or 0 to detect it; in version 1, at most 4, or 8
	BlockSize   int // the most bytes in a block, or 0 to leave that to the level
	NoFilters   bool
	NoMatches   bool
	Format      format.Version
}

// Size returns how many bytes Encode takes at a time.
func (o Options) Size() int {
	if o.BlockSize == 0 && o.findsMatches() {
		return o.level().window
	}
	return o.spanSize()
}

// spanSize returns the longest block without matches.
func (o Options) spanSize() int { return cmp.Or(o.BlockSize, DefaultSize) }

func (o Options) findsMatches() bool {
	return o.Level > 0 && o.Format >= format.Version2 && !o.NoFilters && !o.NoMatches
}

func (o Options) level() *level { return &levels[o.Level] }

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

// A matchPolicy says when matches are worth a parse.
type matchPolicy struct {
	// matchMargin is how much larger than with filters a block may be expected to come
	// out, and still be parsed.
	matchMargin share
	// A filter's part is parsed if it has minMatchedPart bytes, and its trial gives less
	// than partShare.
	minMatchedPart int
	partShare      share
}

var levels = [...]level{
	0: {},
	1: {effort: &quick, parse: &oneSmallTable, window: 1 << 20, messageParse: &oneTinyTable, matchPolicy: clearWins},
	2: {effort: &quick, parse: &oneTable, window: 1 << 20, messageParse: &oneTinyTable, matchPolicy: clearWins},
	3: {effort: &balanced, parse: &oneTable, window: 1 << 20, messageParse: &oneTinyTable, matchPolicy: clearWins},
	4: {effort: &balanced, parse: &twoSmallTables, window: 1 << 20, messageParse: &twoTinyTables, matchPolicy: clearWins},
	5: {effort: &balanced, parse: &twoTables, window: 1 << 20, messageParse: &twoTinyTables, matchPolicy: clearWins},
	6: {effort: &balanced, parse: &twoTables, window: 1 << 20, messageParse: &twoTinyTables, shortParse: &twoWays, matchPolicy: clearWins},
	7: {effort: &balanced, parse: &lazy, window: 4 << 20, shortParse: &deepLazy, matchPolicy: clearWins},
	8: {effort: &balanced, exhaustive: true, minCut: 32 << 10, parse: &optimal, window: 4 << 20, matchPolicy: anyWin},
	9: {effort: &balanced, exhaustive: true, minCut: 4 << 10, parse: &optimalTwice, window: 4 << 20, matchPolicy: anyWin},
}

var (
	clearWins = matchPolicy{matchMargin: -whole / 16, minMatchedPart: 12 << 10, partShare: whole * 5 / 8}
	anyWin    = matchPolicy{matchMargin: whole / 4, minMatchedPart: 512, partShare: promising}
)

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
