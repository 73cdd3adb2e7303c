package choose

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

// Options say what a Chooser may choose.
type Options struct {
	Level       *Level
	ElementSize int // of the input's elements or records, or 0 to find it
	NoFilters   bool
	NoMatches   bool
	Format      format.Version
	// Linked says that matches may reach out of their block.
	Linked bool
	// SegmentSize is the most bytes that are ranked at a time.
	SegmentSize int
}

// A Level is one balance of size and speed.
type Level struct {
	// Parser finds the matches of blocks, and PartParser those within a filter's parts.
	Parser, PartParser *lz.Effort
	// Coding is how hard the codes are searched for.
	Coding *entropy.Effort
	// margin is the share of the smallest size so far that a further plan must be able to save,
	// to be written. Below zero, plans that should lose by a little are written too.
	margin cost.Share
	// MinHalf is the shortest half that a block of numbers is tried in, or 0 if it is not halved.
	MinHalf int
	// CutPlaces is at how many places a segment of matches may be cut into blocks.
	CutPlaces int
	// Floor is a lower level that codes each group too, so that this one is never larger.
	Floor int

	// The sample is one in so many of an array's bytes, within limits.
	sampleOneIn int
	// trials is how many plans of one method are kept.
	trials int
	// minMatchedPart is the shortest part of a filter in which matches are looked for.
	minMatchedPart int
	// cutDepth is how often a segment, and then its sides, may be cut at a boundary.
	cutDepth int
	// refines looks for long rows and the rarer steps.
	refines bool
	// searches estimates every size of element and every step, whatever the period suggests.
	searches bool
}

// Levels has the levels from 1 up.
var Levels = func() (levels [10]Level) {
	l := Level{CutPlaces: 1, PartParser: &lz.Fastest, Coding: &entropy.Quick, margin: 12 * cost.Percent, sampleOneIn: 64, trials: 1, minMatchedPart: 12 << 10}
	at := func(level int, parser *lz.Effort) {
		l.Parser = parser
		levels[level] = l
	}
	at(1, &lz.Fastest)
	at(2, &lz.Fast)
	l.Coding, l.margin, l.sampleOneIn, l.refines = &entropy.Balanced, 8*cost.Percent, 32, true
	l.PartParser = &lz.Medium
	l.cutDepth = 2
	at(3, &lz.Medium)
	at(4, &lz.Medium)
	at(5, &lz.Medium)
	at(6, &lz.Default)
	l.margin, l.sampleOneIn, l.minMatchedPart = 0, 8, 4<<10
	l.PartParser = &lz.Lazy
	l.CutPlaces = 64
	l.cutDepth = 4
	at(7, &lz.Lazy)
	l.Coding, l.margin, l.sampleOneIn, l.trials, l.minMatchedPart, l.searches = &entropy.Thorough, -3*cost.Percent, 4, 2, 512, true
	l.Floor, l.MinHalf = 7, 32<<10
	l.CutPlaces = 128
	at(8, &lz.Optimal)
	l.MinHalf, l.trials = 4<<10, 3
	at(9, &lz.Best)
	return levels
}()
