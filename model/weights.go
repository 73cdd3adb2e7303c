package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrInvalidWeights is wrapped by every error that reports weights which do not
// describe a source, or which give weight to a symbol that a code lacks.
var ErrInvalidWeights = errors.New("invalid weights")

// A distribution is a source with its symbols ranked, the likeliest first.
// The builders that take weights work on trees in this order.
type distribution struct {
	symbols []byte
	p       []float64
	tail    []float64 // tail[i] is the sum of p[i:], and ends with a 0
}

func newDistribution(weights []float64) (*distribution, error) {
	if len(weights) > MaxSymbols {
		return nil, fmt.Errorf("%w: there are %d, and the most is %d", ErrInvalidWeights, len(weights), MaxSymbols)
	}
	d := new(distribution)
	for s, w := range weights {
		if w < 0 || math.IsNaN(w) || math.IsInf(w, 0) {
			return nil, fmt.Errorf("%w: symbol %d has weight %v, want a finite number that is not negative", ErrInvalidWeights, s, w)
		}
		if w > 0 {
			d.symbols = append(d.symbols, byte(s))
		}
	}
	n := len(d.symbols)
	if n == 0 {
		return nil, fmt.Errorf("%w: none is above zero", ErrInvalidWeights)
	}
	slices.SortStableFunc(d.symbols, func(a, b byte) int { return cmp.Compare(weights[b], weights[a]) })

	// Scaling by a power of two is exact, and keeps the sum finite.
	_, scale := math.Frexp(weights[d.symbols[0]])
	d.p, d.tail = make([]float64, n), make([]float64, n+1)
	for i := n - 1; i >= 0; i-- {
		d.p[i] = math.Ldexp(weights[d.symbols[i]], -scale)
		d.tail[i] = d.tail[i+1] + d.p[i]
	}
	total := d.tail[0]
	for i := range n {
		d.p[i] /= total
		d.tail[i] /= total
	}
	return d, nil
}

func (d *distribution) entropy() float64 {
	var bits float64
	for _, p := range d.p {
		bits += entropyTerm(p)
	}
	return bits
}

// entropyTerm returns −p·log2(p), which is 0 at p = 0.
func entropyTerm(p float64) float64 {
	if p == 0 {
		return 0
	}
	return -p * math.Log2(p)
}

// code turns trees in ranked order into a Code.
func (d *distribution) code(ranked ...Tree) *Code {
	c := &Code{Symbols: slices.Sorted(slices.Values(d.symbols))}
	for _, nodes := range ranked {
		tree := make(Tree, len(nodes))
		for rank, node := range nodes {
			i, _ := slices.BinarySearch(c.Symbols, d.symbols[rank])
			tree[i] = node
		}
		c.Trees = append(c.Trees, tree)
	}
	return c
}
