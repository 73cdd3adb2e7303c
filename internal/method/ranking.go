package method

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
)

// A Ranking is what the candidates share while they bid for one array.
//
// Every bid rests on the input's own bytes and on integer or unfused arithmetic, so it is the same
// on any machine and in any order of work.
type Ranking struct {
	Array
	*Writer
	// Samples is allocated when an array first has a sample.
	*Samples
	// Sampler places the sample, in grains. It stops short of the end, so that the sample may start
	// at any offset within an element.
	Sampler cost.Sampler
	// Bytes is the estimate with no filter but sparse.
	Bytes cost.Part
	// Period is zero if the array has no numbers, or is too short to have a sample.
	Period Period
	// Along is the best plan so far that takes differences along a row. Its Method is nil if there is none.
	Along Plan
	// Plans has the bids so far, best first.
	Plans []Plan
}

// A Period is the sizes of what an array is made of.
type Period struct {
	// Element is the size of the numbers, or of a few channels of them, or 1 if none shows.
	Element int
	// Record is the lag at which bytes are most alike. It is a multiple of Element.
	Record int
}

const (
	// MaxRecord is the longest record.
	MaxRecord = 256
	// MinRecords is the fewest records that can repay a header for each column.
	MinRecords = 48
)

// Bid enters a plan unless its size is Unfit. It works out Least from the method's Doubt.
func (r *Ranking) Bid(p Plan) {
	// rareBits is a further doubt about the estimates for a block, in bits a byte. In nearly constant
	// data the size comes from rare events, of which a sample holds too few or too many.
	const rareBits = cost.Whole / 16
	p.Least = p.Size - p.Size.Times(p.Method.Doubt)
	if r.Depth == 0 {
		p.Least -= min(cost.Bits(len(r.Data)).Times(rareBits), p.Size/2)
	}
	r.BidWithLeast(p)
}

// BidWithLeast is Bid for a plan that has its Least. Of each method it keeps Options.Trials plans.
func (r *Ranking) BidWithLeast(p Plan) {
	if p.Size >= cost.Unfit {
		return
	}
	at, priced := 0, p.Priced(p.Size)
	for at < len(r.Plans) && r.Plans[at].Priced(r.Plans[at].Size) <= priced {
		at++
	}
	r.Plans = slices.Insert(r.Plans, at, p)
	count := 0
	for i := range r.Plans {
		if r.Plans[i].Method == p.Method {
			count++
		}
		if count > r.Options.Trials {
			r.Plans = slices.Delete(r.Plans, i, i+1)
			return
		}
	}
}

// Best returns the size of the best plan so far.
func (r *Ranking) Best() cost.Bits { return r.Plans[0].Size }

// MayWin reports whether a refinement of a plan of this size could be the best, and so is worth
// an estimate.
func (r *Ranking) MayWin(size cost.Bits) bool {
	// This is the most that a finer plan is expected to save over a rough one, as whole numbers do over their bytes.
	const refinementSaving = 12 * cost.Percent
	return size-size.Times(refinementSaving) < r.Best() || r.Options.Search == Exhaustive
}

// IsNoise reports whether no plan so far would save even a little.
func (r *Ranking) IsNoise() bool { return r.Best() > cost.Bytes(len(r.Data)).Times(98*cost.Percent) }

// HasTables reports whether decimals, values and columns may be bid. The user asks for them at any
// level by naming the size of a record.
func (r *Ranking) HasTables() bool { return r.Options.Search >= Tables || r.Options.ElementSize != 0 }

// IsKnown reports whether the array's period is a single number, by its kind or by the user's word.
func (r *Ranking) IsKnown() bool {
	return r.Kind != Anything || r.Depth == 0 && slices.Contains(ElementSizes[:], r.Options.ElementSize)
}

// Offsets returns at how many offsets elements of a size may start.
func (r *Ranking) Offsets(size int) int {
	if r.Kind == Anything {
		return size
	}
	return 1
}

// MayHaveNumbers reports whether the array may be whole Numbers of a size.
func (r *Ranking) MayHaveNumbers(size int) bool {
	element := r.Period.Element
	return r.HasTables() && r.Kind != Integers && !r.IsWhole && element != 0 && element%size == 0 && (size == element || !r.IsKnown())
}
