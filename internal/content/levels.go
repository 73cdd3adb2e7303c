package content

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
)

// A level is one balance of size and speed.
type level struct {
	method.Effort
	// coding is how hard the codes are searched for.
	coding *coded.Effort
	// margin is the share of the smallest size so far that a further plan must be able to save,
	// to be written. Below zero, plans that should lose by a little are written too.
	margin cost.Share
	// cutDepth is how often a segment, and then its sides, may be cut at a boundary.
	cutDepth int
	// cutPlaces is the number of places at which a parsed segment may be cut into blocks.
	cutPlaces int
	// minHalf is the shortest half that a block of numbers is tried in, or 0 if it is not halved.
	minHalf int
	// floor is a lower level that codes each whole group too. The smaller result is kept.
	floor int
}

// levels has the levels from 1 up. Each is written as its difference from the one before.
var levels = func() (levels [10]level) {
	l := level{coding: &coded.Quick, cutPlaces: 1, margin: 20 * cost.Percent}
	l.Parser, l.SampleOneIn, l.Trials = &lz.Fastest, 64, 1
	levels[1] = l

	l.Parser, l.PartParser, l.MinMatchedPart, l.Search = &lz.Fast, &lz.Fastest, 12<<10, method.Tables
	l.margin = 12 * cost.Percent
	levels[2] = l

	l.Parser, l.PartParser, l.coding = &lz.Medium, &lz.Medium, &coded.Balanced
	l.SampleOneIn, l.margin, l.cutDepth, l.Search = 32, 10*cost.Percent, 1, method.Refined
	levels[3], levels[4], levels[5] = l, l, l

	l.Parser = &lz.Default
	levels[6] = l

	l.Parser, l.PartParser, l.cutPlaces, l.floor = &lz.Lazy, &lz.Default, 64, 6
	l.margin, l.Trials, l.MinMatchedPart, l.cutDepth = 5*cost.Percent, 2, 4<<10, 2
	levels[7] = l

	l.Parser, l.PartParser, l.coding = &lz.Optimal, &lz.Lazy, &coded.Thorough
	l.cutPlaces, l.minHalf, l.floor = 128, 32<<10, 7
	l.SampleOneIn, l.margin, l.MinMatchedPart, l.cutDepth, l.Search = 4, -3*cost.Percent, 512, 4, method.Exhaustive
	levels[8] = l

	l.Parser, l.minHalf, l.Trials = &lz.Best, 4<<10, 3
	levels[9] = l
	return levels
}()

// promises reports whether a plan for an array may beat a priced size by enough to be worth
// writing. A short input takes so little time that any gain will do.
func (l *level) promises(a *method.Array, p *method.Plan, smallest cost.Bits) bool {
	if !a.IsShortInput() || l.margin < 0 {
		smallest -= smallest.Times(l.margin)
	}
	return p.Priced(p.Least) < smallest
}
