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
	1: {effort: &quick, parse: &lz.Fastest, window: 1 << 20, matchPolicy: clearWins},
	2: {effort: &quick, parse: &lz.Fast, window: 1 << 20, matchPolicy: clearWins},
	3: {effort: &balanced, parse: &lz.Fast, window: 1 << 20, matchPolicy: clearWins},
	4: {effort: &balanced, parse: &lz.Medium, window: 1 << 20, matchPolicy: clearWins},
	5: {effort: &balanced, parse: &lz.Medium, window: 1 << 20, matchPolicy: clearWins},
	6: {effort: &balanced, parse: &lz.Default, window: 1 << 20, matchPolicy: clearWins},
	7: {effort: &balanced, parse: &lz.Lazy, window: 4 << 20, matchPolicy: likelyWins},
	8: {effort: &balanced, exhaustive: true, minCut: 32 << 10, parse: &lz.Optimal, window: 4 << 20, matchPolicy: anyWin},
	9: {effort: &balanced, exhaustive: true, minCut: 4 << 10, parse: &lz.Best, window: 4 << 20, matchPolicy: anyWin},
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

// parseFor returns the parse within depth filters.
func (l *level) parseFor(depth int) *lz.Effort {
	if depth > 0 && l.exhaustive {
		// The search codes each part many times.
		return &lz.Lazy
	}
	return l.parse
}
