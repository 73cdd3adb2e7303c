package model

import (
	"cmp"
	"math"
	"slices"
)

// relaxedDepth is the depth past which a relaxation takes codewords to need no
// space. Sums of the spaces above it are exact in a float64.
const relaxedDepth = 32

// nodeSpace returns the share of code space under a node at the given depth.
// Past the length limit, which lies at the depth deepest, there is none to use.
func nodeSpace(depth, deepest int) float64 {
	if depth > deepest {
		return 0
	}
	return 1 / float64(uint64(1)<<depth)
}

// A relaxation bounds from below the value of the symbols not yet placed. It
// asks only that they fit in the total code space, and lets a symbol mix two
// places. That is a fractional knapsack: all start in the smallest place, and
// the upgrades that save most for their space are taken first.
type relaxation struct {
	d     *distribution
	costs []float64
	// knapsacks is indexed by the depth of the limit, and filled on demand. The
	// last stands for no limit.
	knapsacks [relaxedDepth + 2]*knapsack
}

// A knapsack holds every symbol's upgrades for one depth of the limit.
type knapsack struct {
	smallest option
	upgrades []upgrade // best rate first
	// curves caches the totals for the last even and odd number of symbols placed.
	curves [2]curve
}

// An option is a place for one symbol: the space it uses, and length plus cost.
type option struct{ space, bits float64 }

type upgrade struct {
	rank        int
	space, rate float64 // rate is the value saved for each unit of space
}

// A curve is the least value as a function of space: convex and piecewise
// linear, with a corner after each upgrade.
type curve struct {
	placed       int
	space, value []float64
}

// lowerBound returns the bound for the symbols from rank placed on, with lengths and
// the limit's depth counted from a level whose nodes have a space of 1.
func (r *relaxation) lowerBound(placed, depth int, space float64) float64 {
	if placed == len(r.d.p) {
		return 0
	}
	depth = min(depth, relaxedDepth+1)
	if r.knapsacks[depth] == nil {
		r.knapsacks[depth] = r.newKnapsack(depth)
	}
	m := r.knapsacks[depth]
	c := &m.curves[placed%2]
	if c.space == nil || c.placed != placed {
		r.fillCurve(c, m, placed)
	}

	i, exact := slices.BinarySearch(c.space, space)
	switch {
	case exact:
		return c.value[i]
	case i == 0:
		return math.Inf(1)
	case i == len(c.space):
		return c.value[i-1]
	}
	return c.value[i] + (c.value[i-1]-c.value[i])*(c.space[i]-space)/(c.space[i]-c.space[i-1])
}

func (r *relaxation) newKnapsack(depth int) *knapsack {
	var options []option
	if depth > relaxedDepth {
		options, depth = []option{{0, relaxedDepth + 1}}, math.MaxInt
	}
	for length := range min(depth, relaxedDepth) + 1 {
		for degree, cost := range r.costs {
			space := nodeSpace(length, depth)
			if degree > 0 {
				space -= nodeSpace(length+degree+1, depth)
			}
			options = append(options, option{space, float64(length) + cost})
		}
	}
	slices.SortFunc(options, func(a, b option) int {
		return cmp.Or(cmp.Compare(a.space, b.space), cmp.Compare(a.bits, b.bits))
	})

	// Only options on the lower convex hull are ever chosen.
	rate := func(from, to option) float64 { return (from.bits - to.bits) / (to.space - from.space) }
	hull := []option{options[0]}
	for _, o := range options[1:] {
		if o.bits >= hull[len(hull)-1].bits {
			continue
		}
		for len(hull) > 1 && rate(hull[len(hull)-2], hull[len(hull)-1]) <= rate(hull[len(hull)-1], o) {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, o)
	}

	m := &knapsack{smallest: hull[0]}
	for j := 1; j < len(hull); j++ {
		for rank, p := range r.d.p {
			m.upgrades = append(m.upgrades, upgrade{rank, hull[j].space - hull[j-1].space, p * rate(hull[j-1], hull[j])})
		}
	}
	slices.SortFunc(m.upgrades, func(a, b upgrade) int { return cmp.Compare(b.rate, a.rate) })
	return m
}

// fillCurve sets c to the curve of the symbols from rank placed on.
func (r *relaxation) fillCurve(c *curve, m *knapsack, placed int) {
	space := m.smallest.space * float64(len(r.d.p)-placed)
	c.placed, c.space, c.value = placed, append(c.space[:0], space), c.value[:0]
	for _, u := range m.upgrades {
		if u.rank >= placed {
			space += u.space
			c.space, c.value = append(c.space, space), append(c.value, u.space*u.rate)
		}
	}
	// With every upgrade the symbols are leaves at depth 0, of value 0. Adding
	// the savings back from there keeps the rounding small.
	c.value = append(c.value, 0)
	for i := len(c.value) - 2; i >= 0; i-- {
		c.value[i] += c.value[i+1]
	}
}
