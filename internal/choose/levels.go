package choose

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/entropy"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// Options say what a Chooser may choose.
type Options struct {
	Level       *Level
	ElementSize int  // of the input's elements or records, or 0 to find it
	OneTree     bool // only Huffman codes are allowed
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
	// Parser finds the matches of blocks. PartParser finds those within a filter's parts, and is
	// nil if none are looked for.
	Parser, PartParser *lz.Effort
	// Coding is how hard the codes are searched for.
	Coding *entropy.Effort
	// CutPlaces is the number of places at which a parsed segment may be cut into blocks.
	CutPlaces int
	// MinHalf is the shortest half that a block of numbers is tried in, or 0 if it is not halved.
	MinHalf int
	// Floor is a lower level that codes each whole group too. The smaller result is kept.
	Floor int

	// The sample is one in so many of an array's bytes, within limits.
	sampleOneIn int
	// margin is the share of the smallest size so far that a further plan must be able to save,
	// to be written. Below zero, plans that should lose by a little are written too.
	margin cost.Share
	// trials is how many plans of one method are kept.
	trials int
	// minMatchedPart is the shortest part of a filter in which matches are looked for.
	minMatchedPart int
	// cutDepth is how often a segment, and then its sides, may be cut at a boundary.
	cutDepth int
	search   search
}

// A search says how many ways of filtering are estimated. Each includes those before it.
type search int

const (
	arrays     search = iota // sparse, and planes with the common steps
	tables                   // decimals, values and columns, and filters on the arrays of matches
	refined                  // long rows, second differences, colors and centers
	exhaustive               // every size of element and every step, whatever the period suggests
)

// Levels has the levels from 1 up. Each is written as its difference from the one before.
var Levels = func() (levels [10]Level) {
	l := Level{Parser: &lz.Fastest, Coding: &entropy.Quick, CutPlaces: 1, sampleOneIn: 64, margin: 20 * cost.Percent, trials: 1}
	levels[1] = l

	l.Parser, l.PartParser, l.minMatchedPart, l.search = &lz.Fast, &lz.Fastest, 12<<10, tables
	l.margin = 12 * cost.Percent
	levels[2] = l

	l.Parser, l.PartParser, l.Coding = &lz.Medium, &lz.Medium, &entropy.Balanced
	l.sampleOneIn, l.margin, l.cutDepth, l.search = 32, 10*cost.Percent, 1, refined
	levels[3], levels[4], levels[5] = l, l, l

	l.Parser = &lz.Default
	levels[6] = l

	l.Parser, l.PartParser, l.CutPlaces, l.Floor = &lz.Lazy, &lz.Default, 64, 6
	l.margin, l.trials, l.minMatchedPart, l.cutDepth = 5*cost.Percent, 2, 4<<10, 2
	levels[7] = l

	l.Parser, l.PartParser, l.Coding = &lz.Optimal, &lz.Lazy, &entropy.Thorough
	l.CutPlaces, l.MinHalf, l.Floor = 128, 32<<10, 7
	l.sampleOneIn, l.margin, l.minMatchedPart, l.cutDepth, l.search = 4, -3*cost.Percent, 512, 4, exhaustive
	levels[8] = l

	l.Parser, l.MinHalf, l.trials = &lz.Best, 4<<10, 3
	levels[9] = l
	return levels
}()
