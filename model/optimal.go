package model

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// proofGap is how close a lower bound must be to count as a proof. It
	// allows for rounding.
	proofGap = 1e-12
	// minGain is the smallest difference that makes one tree better than another.
	minGain = proofGap / 10
	// maxSearchStates bounds the partial trees that one search keeps, and so
	// BuildOptimal's memory.
	maxSearchStates = 1 << 23
)

// An Optimum is the outcome of [BuildOptimal].
type Optimum struct {
	// Code is the best code found. Trees that it has no use for may be left off.
	Code *Code
	// AverageLength is that of Code, in bits a symbol.
	AverageLength float64
	// LowerBound is a length that no code with the given number of trees and
	// length limit goes below. It is at least the entropy.
	LowerBound float64
	// Proved reports that Code is optimal: LowerBound is within 1e-12 bit of
	// AverageLength.
	Proved bool
}

// BuildOptimal searches for the code with the least average length among those
// with at most the given number of trees and no codeword longer than limit,
// unless that is 0.
//
// Two trees take time cubic in the number of symbols: a tenth of a second for
// 256, and about as much again for every bit of a limit past 8, if it binds.
// Four trees take that long for about 30 symbols. Further on a proof may be out
// of reach, so give ctx a deadline. When ctx ends, or the search outgrows its
// allowance of memory, the result is the best code so far with a lower bound,
// and is never worse than [Huffman]. The error is only for bad arguments.
func BuildOptimal(ctx context.Context, weights []float64, trees, limit int) (*Optimum, error) {
	if trees < 1 || trees > MaxTrees {
		return nil, treeCountError(trees)
	}
	if ctx == nil {
		return nil, errors.New("model: the Context is nil")
	}
	d, err := newDistribution(weights)
	if err != nil {
		return nil, err
	}
	prefix, err := d.prefixTree(limit)
	if err != nil {
		return nil, err
	}
	o := optimizer{d: d, best: []Tree{prefix}, lower: d.entropy()}
	o.upper = d.analyze(o.best).AverageLength

	// Masters never make room for more symbols, and T1 lacks a quarter of its
	// nodes. If the symbols do not fit in it, only prefix codes are left.
	if trees == 1 || limit > 0 && len(d.p) > 3<<min(limit, 9)/4 {
		o.lower = o.upper
	}
	if limit >= len(d.p)*MaxTrees {
		limit = 0 // deeper than any tree worth having
	}
	if !o.proved() {
		o.run(ctx, trees, limit)
	}
	return &Optimum{
		Code:          d.code(withoutUnusedTrees(o.best)...),
		AverageLength: o.upper,
		LowerBound:    min(o.lower, o.upper),
		Proved:        o.proved(),
	}, nil
}

// An optimizer finds the optimum by policy iteration. Each tree g has a
// cost c[g], the bits that starting in it adds to a long message, with c[0] = 0.
// A round builds every tree to minimise its value, Σ p·(length + c[degree]),
// and takes new costs from the Markov chain of the result.
//
// Whatever the costs, a code's average length is the stationary mean of
// value(Tk) − c[k]. So no code beats the least of these differences over the
// best possible trees, and that is the lower bound.
type optimizer struct {
	d            *distribution
	best         []Tree
	lower, upper float64
}

// A treeSolver replaces each of trees by one of lower value if it finds one.
// It returns a lower bound on the value of each, or nil if it was stopped.
type treeSolver func(trees []Tree, costs []float64) (lowerBounds []float64)

func (o *optimizer) proved() bool { return o.upper-o.lower <= proofGap }

// consider makes trees the best code if they beat it, and returns their chain.
func (o *optimizer) consider(trees []Tree) *Analysis {
	chain := o.d.analyze(trees)
	if chain.AverageLength < o.upper-minGain {
		o.best, o.upper = slices.Clone(trees), chain.AverageLength
	}
	return chain
}

func (o *optimizer) run(ctx context.Context, m, limit int) {
	// Two trees have an exact method, and are a good start for more. A limit
	// makes it slower, so it first tries whether the limit matters.
	pair := *o
	pair.iterate(make([]Tree, 2), initialCosts(2), o.d.pairSolver(ctx, 0))
	if o.d.code(pair.best...).MaxLength() > limit && limit > 0 {
		pair.best, pair.upper = o.best, o.upper
		if limit <= maxPairLimit {
			pair.iterate(make([]Tree, 2), initialCosts(2), o.d.pairSolver(ctx, limit))
		}
	}
	o.consider(pair.best)
	if m == 2 {
		o.lower = pair.lower
	}
	if o.proved() {
		return
	}
	if fast := o.d.fastBuilderTrees(m, limit); fast != nil {
		o.consider(fast)
	}

	trees, costs := make([]Tree, m), initialCosts(m)
	for k := range trees {
		trees[k] = o.d.balancedTree()
		if k == 0 || len(o.best) > 1 {
			trees[k] = slices.Clone(o.best[min(k, len(o.best)-1)]) // past T0, a tree fits every later place
		}
	}
	maxWidth := maxSearchStates / max(len(o.d.p), 32)
	for width := 16; !o.proved() && ctx.Err() == nil; width = min(4*width, maxWidth) {
		o.iterate(trees, costs, o.d.beamSolver(ctx, limit, width))
		if width == maxWidth {
			return
		}
	}
}

// fastBuilderTrees returns the trees of the fast builder in ranked order, or nil. They
// only give the search a head start, and a good answer if it is cut short.
func (d *distribution) fastBuilderTrees(m, limit int) []Tree {
	var counts Counts
	for rank, p := range d.p {
		counts[rank] = uint64(p*(1<<30)) + 1
	}
	code, err := Build(&counts, m, limit)
	if err != nil {
		return nil
	}
	return code.Trees
}

// balancedTree returns the shallowest tree of equal leaves that can be any Tk.
func (d *distribution) balancedTree() Tree {
	var length uint16
	for len(d.p) > 3<<length/4 {
		length++
	}
	return slices.Repeat(Tree{{Length: length}}, len(d.p))
}

// initialCosts returns what each tree's loss of code space would cost an ideal code.
func initialCosts(m int) []float64 {
	costs := make([]float64, m)
	for g := 1; g < m; g++ {
		costs[g] = -math.Log2(1 - math.Ldexp(1, -g-1))
	}
	return costs
}

// iterate improves trees and costs in place until solve finds nothing better.
func (o *optimizer) iterate(trees []Tree, costs []float64, solve treeSolver) {
	const maxRounds = 100 // a guard against rounding; a handful are needed
	for range maxRounds {
		lowerBounds := solve(trees, costs)
		if lowerBounds == nil {
			return
		}
		bound := math.Inf(1)
		for k, value := range lowerBounds {
			bound = min(bound, value-costs[k])
			trees[k].dropUnusedMasters(k, len(trees))
		}
		o.lower = max(o.lower, bound)

		before := slices.Clone(costs)
		o.consider(trees).treeCosts(costs)
		if o.proved() || slices.Equal(before, costs) {
			return
		}
	}
}

// uselessCost is the cost from which a degree is never needed: a leaf one level
// down does as well as the master, and leaves more room.
const uselessCost = 1

// treeCosts solves c[k] + AverageLength = TreeLengths[k] + Σ Transitions[k][g]·c[g]
// for a chain in which every tree leads to T0. The costs are then brought
// between 0 and uselessCost, which the solvers rely on.
func (a *Analysis) treeCosts(costs []float64) {
	m := len(costs)
	var rows [MaxTrees][MaxTrees + 1]float64
	for k := range m {
		for g, p := range a.Transitions[k] {
			if g != k {
				rows[k][k] += p
				rows[k][g] -= p
			}
		}
		rows[k][m] = a.TreeLengths[k] - a.AverageLength
	}
	// One equation follows from the others, and gives way to c[k] = 0. Its error
	// is theirs over its tree's share, so it is that of the busiest tree.
	busiest := slices.Index(a.Stationary, slices.Max(a.Stationary))
	rows[busiest] = [MaxTrees + 1]float64{}
	rows[busiest][busiest] = 1

	// The matrix is diagonally dominant, so it needs no pivoting.
	for k := range m {
		rows[k][k] = max(rows[k][k], minTransition)
		for j := range m {
			if j == k {
				continue
			}
			factor := rows[j][k] / rows[k][k]
			for g := k; g <= m; g++ {
				rows[j][g] -= factor * rows[k][g]
			}
		}
	}
	for k := range m {
		costs[k] = rows[k][m] / rows[k][k]
	}
	// Any tree can serve as T0, so T0 is worth as much as the cheapest.
	cheapest := slices.Min(costs)
	for k := range m {
		costs[k] = min(costs[k]-cheapest, uselessCost)
	}
	costs[0] = 0
}

// value returns Σ p·(length + costs[degree]), which is infinite for a nil tree.
func (d *distribution) value(tree Tree, costs []float64) float64 {
	if tree == nil {
		return math.Inf(1)
	}
	var sum float64
	for i, node := range tree {
		sum += d.p[i] * (float64(node.Length) + costs[node.Degree])
	}
	return sum
}

// dropUnusedMasters makes a leaf of each master whose hole tree k of m can do
// without. The deepest symbol is then a leaf, or lies above the slave-1 node
// and has a degree below k, so every tree leads to T0.
func (t Tree) dropUnusedMasters(k, m int) {
	for i, node := range t {
		if node.Degree > 0 {
			t[i].Degree = 0
			if t.checkLevels(k, m) != nil {
				t[i] = node
			}
		}
	}
}

// withoutUnusedTrees returns the fewest leading trees that name no later one.
func withoutUnusedTrees(trees []Tree) []Tree {
	m := 1
	for k := 0; k < m; k++ {
		for _, node := range trees[k] {
			m = max(m, int(node.Degree)+1)
		}
	}
	return trees[:m]
}
