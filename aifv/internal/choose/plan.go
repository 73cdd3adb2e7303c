package choose

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/format"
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

// terms has what each method is charged for its time, and how far its estimates may be too
// high. Both are shares of its size.
var terms = [...]struct{ price, doubt cost.Share }{
	format.Coded:    {0, 2 * cost.Percent},
	format.Sparse:   {cost.Percent / 2, 0},
	format.Planes:   {cost.Percent / 2, 4 * cost.Percent},
	format.Matches:  {cost.Percent / 2, 0},
	format.Decimals: {cost.Percent, 5 * cost.Percent},
	format.Values:   {3 * cost.Percent, 5 * cost.Percent},
	format.Columns:  {3 * cost.Percent, 5 * cost.Percent},
}
