package model

import (
	"fmt"
	"slices"
)

// An Analysis tells how a code does on a source whose symbols are independent.
// Lengths are in bits a symbol, and slices are indexed by tree.
type Analysis struct {
	// Transitions[j][k] is the probability that tree k follows tree j.
	Transitions [][]float64
	// Stationary is the share of symbols that each tree codes in the long run,
	// starting from tree 0.
	Stationary []float64
	// TreeLengths is the average codeword length of each tree.
	TreeLengths []float64
	// AverageLength is the mean of TreeLengths, weighted by Stationary.
	AverageLength float64
	// Entropy is the entropy of the source, a lower bound on AverageLength.
	Entropy float64
	// Redundancy is AverageLength less Entropy.
	Redundancy float64
}

// Analyze returns the code's Markov chain and average length for the weights,
// which need not be those it was built for.
func (c *Code) Analyze(weights []float64) (*Analysis, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	d, err := newDistribution(weights)
	if err != nil {
		return nil, err
	}
	ranked := make([]Tree, len(c.Trees))
	for _, symbol := range d.symbols {
		i, ok := slices.BinarySearch(c.Symbols, symbol)
		if !ok {
			return nil, fmt.Errorf("%w: symbol %d has weight but is not in the code", ErrInvalidWeights, symbol)
		}
		for k, tree := range c.Trees {
			ranked[k] = append(ranked[k], tree[i])
		}
	}
	return d.analyze(ranked), nil
}

// Delay returns the decoding delay: the most bits past the end of a codeword
// that a decoder reads before it knows the symbol. A leaf needs none and a
// master of degree g needs g+1, so it is at most the number of trees. Trees
// that no message reaches do not count. It is 0 for a nil code, and has no
// meaning for another invalid one.
func (c *Code) Delay() int {
	if c == nil {
		return 0
	}
	var reached [MaxTrees]bool
	highest := 0
	var visit func(k int)
	visit = func(k int) {
		if k >= min(len(c.Trees), MaxTrees) || reached[k] {
			return
		}
		reached[k], highest = true, max(highest, k)
		for _, node := range c.Trees[k] {
			visit(int(node.Degree))
		}
	}
	visit(0)
	if highest == 0 {
		return 0
	}
	return highest + 1
}

// analyze is Analyze for trees in ranked order. Here and in stationary, products
// are converted before they are added, so that the compiler cannot fuse the two
// and AverageLength is the same on every machine.
func (d *distribution) analyze(ranked []Tree) *Analysis {
	m := len(ranked)
	a := &Analysis{Transitions: make([][]float64, m), TreeLengths: make([]float64, m), Entropy: d.entropy()}
	for k, tree := range ranked {
		a.Transitions[k] = make([]float64, m)
		for i, node := range tree {
			a.Transitions[k][node.Degree] += d.p[i]
			a.TreeLengths[k] += float64(d.p[i] * float64(node.Length))
		}
	}
	a.Stationary = stationary(a.Transitions)
	for k, share := range a.Stationary {
		a.AverageLength += float64(share * a.TreeLengths[k])
	}
	a.Redundancy = max(a.AverageLength-a.Entropy, 0) // a negative value is a rounding error
	return a
}

// minTransition is a floor on probabilities, too low to change a result,
// that keeps products along a path of the chain from underflowing.
const minTransition = 1e-30

// stationary returns the long-run distribution of a Markov chain that starts in
// state 0. The chain may be periodic and have several closed classes.
//
// States are folded into the others one by one, as in the method of Grassmann,
// Taksar and Heyman, which never subtracts and so stays accurate for rare
// transitions. The last state of each closed class has no way out, and stays.
func stationary(transitions [][]float64) []float64 {
	m := len(transitions)
	var r [MaxTrees + 1][MaxTrees]float64
	for from, row := range transitions {
		for to, p := range row {
			if p > 0 {
				r[from][to] = max(p, minTransition)
			}
		}
	}
	start := &r[m] // a state outside the chain that leads to state 0
	start[0] = 1

	// Folding s moves its column to visits: visits[s][u] is how often s is
	// visited after a step from u, before the chain is back in an unfolded state.
	var visits [MaxTrees][MaxTrees + 1]float64
	for s := m - 1; s >= 0; s-- {
		row, out := r[s], 0.0
		row[s] = 0
		for _, p := range row {
			out += p
		}
		if out == 0 {
			continue
		}
		r[s] = [MaxTrees]float64{}
		for u := range m + 1 {
			visits[s][u], r[u][s] = r[u][s]/out, 0
			for to, p := range row {
				r[u][to] += float64(visits[s][u] * p)
			}
		}
	}

	shares := make([]float64, m)
	for last, entered := range start[:m] {
		var class [MaxTrees]float64
		class[last] = 1
		total := 0.0
		for s := range m {
			for u := range m {
				class[s] += float64(class[u] * visits[s][u])
			}
			total += class[s]
		}
		for s := range m {
			shares[s] += entered * class[s] / total
		}
	}
	return shares
}
