package method

import (
	"unsafe"

	"github.com/aifvzip/aifvzip/internal/cost"
)

// A Plan is one way to code an array, and what it is expected to cost.
type Plan struct {
	Method *Info
	// Size is the estimate, and Least the size if the sample has misled as far as is likely.
	Size, Least cost.Bits
	// Price is what the plan is charged for its time beyond its method's price, as a share of its size.
	Price cost.Share
	// Predicts says that the plan codes its elements by their neighbours, or may.
	Predicts bool
	// Record is the size of the records that the plan takes apart, or 0. Neighbouring segments that
	// have the same are joined.
	Record int

	settings [7]uint64
}

// Settings returns the plan's own settings, whose type T only its method knows. They lie in the
// plan, so that bidding allocates nothing. T must therefore be small, and hold no pointer.
func Settings[T any](p *Plan) *T {
	if unsafe.Sizeof(*new(T)) > unsafe.Sizeof(p.settings) {
		panic("method: settings do not fit in a Plan")
	}
	return (*T)(unsafe.Pointer(&p.settings))
}

// NewPlan returns a plan with its settings and its estimate.
func NewPlan[T any](m *Info, settings T, size cost.Bits) Plan {
	p := Plan{Method: m, Size: size}
	*Settings[T](&p) = settings
	return p
}

// Priced returns a size of the plan with the price of its time added.
func (p *Plan) Priced(size cost.Bits) cost.Bits { return size + size.Times(p.Method.Price+p.Price) }

// Find returns the first plan of a method, or nil.
func Find(plans []Plan, m *Info) *Plan {
	for i := range plans {
		if plans[i].Method == m {
			return &plans[i]
		}
	}
	return nil
}
