package choose

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
)

// A Plan is one way to code an array, and what it is expected to cost.
type Plan struct {
	// Method is a filter, or Coded for the bytes as they are, which may come out as a run or stored.
	Method format.Method

	Value   byte                 // of Sparse
	Layout  format.Layout        // of Planes
	Columns format.ColumnsHeader // of Columns
	Numbers format.Numbers       // of Values and Decimals
	Places  int                  // of Decimals
	// Entropy is that of the literals of Matches, in quarter bits each.
	Entropy int

	// Size is the estimate, and Least the size if the sample has misled as far as is likely.
	Size, Least cost.Bits
}

// Priced returns a size of the plan with the price of its time added.
func (p *Plan) Priced(size cost.Bits) cost.Bits {
	return size + size.Times(terms[p.Method].price)
}

// Promises reports whether a plan for an array may beat a priced size by enough to be worth
// writing. A short input takes so little time that any gain will do.
func (l *Level) Promises(a *Array, p *Plan, smallest cost.Bits) bool {
	if !a.isShortInput() || l.margin < 0 {
		smallest -= smallest.Times(l.margin)
	}
	return p.Priced(p.Least) < smallest
}

// predicts reports whether the plan codes its elements by their neighbours, or may.
func (p *Plan) predicts() bool {
	if l := p.Layout; p.Method == format.Planes {
		return l.Row != 0 || l.Step != format.NoStep && l.Step != format.Rotate
	}
	return p.Method == format.Columns || p.Method == format.Decimals
}

// rareBits is a further doubt about the estimates for a block, in bits a byte. In nearly constant
// data the size comes from rare events, of which a sample holds too few or too many.
const rareBits = cost.Whole / 16

// terms has what each method is charged for its time, and how far its estimates may be too
// high. Both are shares of its size.
var terms = [...]struct{ price, doubt cost.Share }{
	format.Coded:    {0, 0},
	format.Sparse:   {2 * cost.Percent, 0},
	format.Planes:   {cost.Percent / 2, 4 * cost.Percent},
	format.Matches:  {cost.Percent / 2, 0},
	format.Decimals: {cost.Percent, 5 * cost.Percent},
	format.Values:   {3 * cost.Percent, 5 * cost.Percent},
	format.Columns:  {3 * cost.Percent, 5 * cost.Percent},
}
