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
	// floor is a lower level that codes a group too, and the smaller result is kept. Unless alwaysFloor is
	// set, that is done only for a group that has shrunk a great deal.
	floor       int
	alwaysFloor bool
}

// levels has the levels from 1 up. Each is written as its difference from the one before.
var levels = func() (levels [10]level) {
	l := level{coding: &coded.Quick, cutPlaces: 1}
	l.Parser = &lz.Fastest
	levels[1] = l

	l.Search, l.SampleOneIn, l.Trials, l.margin = method.Arrays, 64, 1, 5*cost.Percent
	l.Parser, l.floor = &lz.Fast, 1
	levels[2] = l

	l.Parser, l.PartParser, l.MinMatchedPart, l.coding = &lz.Medium, &lz.Medium, 12<<10, &coded.Balanced
	l.SampleOneIn, l.margin, l.cutDepth, l.Search = 32, 10*cost.Percent, 1, method.Refined
	l.floor = 2
	levels[3] = l

	l.Fields = method.FieldsEffort{MinText: 1 << 20, Promise: 50 * cost.Percent, Price: 5 * cost.Percent, Cautious: true, SampleOneIn: 40, Judged: 256}
	levels[4] = l

	l.Fields.MinText, l.Fields.Promise = 256<<10, 45*cost.Percent
	levels[5] = l

	l.Parser, l.Fields.MinText, l.Fields.Promise = &lz.Default, 32<<10, 37*cost.Percent
	levels[6] = l

	// Fields cannot be tried before the compact form, whose codes could not be taken back.
	l.Fields = method.FieldsEffort{MinText: maxCompact + 1, Promise: cost.Percent, Price: cost.Percent, SampleOneIn: 8, Judged: 512}
	l.Parser, l.PartParser, l.TextAsBlocks = &lz.Lazy, &lz.Default, true
	l.cutPlaces, l.floor, l.alwaysFloor = 64, 6, true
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

// levelFor returns the level of some options. Level 1 has no filter but matches, so options that
// ask for the others get level 2.
func levelFor(o Options) *level {
	if o.Level == 1 && (o.ElementSize != 0 || o.NoMatches) {
		return &levels[2]
	}
	return &levels[o.Level]
}

// promises reports whether a plan for an array may beat a priced size by enough to be worth
// writing. A short input takes so little time that any gain will do.
func (l *level) promises(a *method.Array, p *method.Plan, smallest cost.Bits) bool {
	if !a.IsShortInput() || l.margin < 0 {
		smallest -= smallest.Times(l.margin)
	}
	return p.Priced(p.Least) < smallest
}
