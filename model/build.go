package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// Build returns a short code for the counts, quickly. It has at most the given
// number of trees, and no codeword longer than limit, unless that is 0. It is
// never worse than the best prefix code under the same limit, which is what
// trees = 1 gives. The same counts give the same code on every machine. Sums of
// counts past 2^53 are rounded as float64 rounds them.
func Build(counts *Counts, trees, limit int) (*Code, error) {
	if trees < 1 || trees > MaxTrees {
		return nil, treeCountError(trees)
	}
	var b Builder
	b.Reset(counts)
	best, trial := new(Code), new(Code)
	bestBits, err := b.Build(best, 1, limit)
	if err != nil {
		return nil, err
	}
	for m := 2; m <= trees; m++ {
		if bits, err := b.Build(trial, m, limit); err == nil && bits < bestBits {
			best, trial, bestBits = trial, best, bits
		}
	}
	return best, nil
}

// A Builder does the steps of [Build] one at a time, for callers that weigh each
// number of trees against costs of their own. It does not allocate for counts
// under 2^32. Its zero value is ready for Reset. It is not safe for concurrent use.
type Builder struct {
	// Thorough makes Build search some twenty times as long, for codes that are
	// about a thousandth of a bit shorter.
	Thorough bool

	source rankedSource
	shapes [2][MaxTrees]shape
	// latest[m-1] has the trees of the latest code of m trees, for Regularize. Its first
	// shape has no trees if there has been no such code since Reset.
	latest [MaxRegularTrees][MaxRegularTrees]shape
}

// Reset sets the counts that the following calls build for. Nil counts are
// all zero.
func (b *Builder) Reset(counts *Counts) {
	if counts == nil {
		counts = new(Counts)
	}
	b.source.reset(counts)
	for m := range b.latest {
		b.latest[m][0].trees = 0
	}
}

// Entropy returns the entropy of the counted bytes in bits, all of them
// together: the least that any code can give. It is accurate to 2^-16 bit a byte.
func (b *Builder) Entropy() float64 {
	// The weights total under 2^40 and take at most 8 bits each, so the sum fits.
	const fractionBits = 20
	s := &b.source
	var sum uint64
	logTotal := fixedpoint.Log2(max(s.total(), 1))
	for _, w := range s.weight[:s.n] {
		sum += w * uint64((logTotal-fixedpoint.Log2(w))>>(logBits-fractionBits))
	}
	return math.Ldexp(float64(sum), s.scale-fractionBits)
}

// Build sets code, reusing its memory, to a code with exactly the given number
// of trees and no codeword longer than limit, unless that is 0. It returns the
// bits that the counted bytes take: exactly for one tree, and otherwise as
// expected if they come in random order. It fails if the symbols do not fit.
func (b *Builder) Build(code *Code, trees, limit int) (bits float64, err error) {
	s := &b.source
	switch {
	case code == nil:
		return 0, errNilCode
	case trees < 1 || trees > MaxTrees:
		return 0, treeCountError(trees)
	case limit < 0:
		return 0, fmt.Errorf("model: length limit %d is negative", limit)
	case s.n == 0:
		return 0, errNoCounts
	case limit > 0 && s.n > 1<<min(limit, 8):
		return 0, errTightLimit
	case trees == 1 && s.unscaled != nil:
		return s.unscaled.buildPrefixCode(code, limit)
	case limit == 0 || limit > maxHuffmanLength:
		limit = maxHuffmanLength
	}

	if trees == 1 {
		t := &b.latest[0][0]
		t.trees, t.limit = 1, limit
		s.huffman(t.within[:limit+1])
		s.export(code, b.latest[0][:1])
		length, _ := t.weigh(s)
		return float64(length), nil
	}

	// Tree 1 has the least room, and the last tree the deepest slave.
	limit = min(limit, maxShapeLength)
	if s.n > 3<<limit/4 || trees > limit {
		return 0, errTightLimit
	}
	best, average := b.iterate(trees, limit)
	s.export(code, best)
	if trees <= MaxRegularTrees {
		copy(b.latest[trees-1][:], best)
	}
	if s.unscaled != nil {
		return s.unscaled.expectedBits(code)
	}
	return average * float64(s.total()), nil
}

var (
	errNoCounts   = errors.New("model: every count is zero")
	errTightLimit = errors.New("model: the symbols do not fit under the length limit")
)

func treeCountError(trees int) error {
	return fmt.Errorf("model: %d trees, want 1 to %d", trees, MaxTrees)
}

// iterate alternates between building each tree for the present cost of entering
// the others, and working out those costs from the trees. It returns the best
// trees that it met, and their average length.
func (b *Builder) iterate(trees, limit int) (best []shape, average float64) {
	s := &b.source
	// Tree g lacks 2^-(g+1) of the code space. Its first cost is the bits that an
	// ideal code would lose by that.
	var cost treeCosts
	for g := 1; g < trees; g++ {
		cost[g] = (fixedpoint.Log2(2<<g) - fixedpoint.Log2(2<<g-1)) >> (logBits - costBits)
	}

	best, trial := b.shapes[0][:trees], b.shapes[1][:trees]
	average = math.Inf(1)
	improves := func(build func(k int)) bool {
		for k := range trial {
			build(k)
		}
		trialCost := cost
		length := solveChain(s, trial, &trialCost)
		if length >= average {
			return false
		}
		best, trial, average, cost = trial, best, length, trialCost
		return true
	}
	grow := func(k int) { trial[k].grow(s, k, trees, limit, &cost) }
	polish := func(k int) { trial[k] = best[k]; trial[k].polish(s, &cost) }

	improves(grow)
	if b.Thorough {
		for _, step := range [...]func(int){grow, polish} {
			for range 3 {
				improved := improves(step)
				if !improved {
					break
				}
			}
		}
	}
	return best, average
}

// solveChain returns the average length of a code, and sets cost[k] to how many
// more bits follow from being in tree k than in tree 0.
//
// Every product is converted before it is added, which forbids the compiler to
// fuse the two, so every machine rounds alike.
func solveChain(s *rankedSource, trees []shape, cost *treeCosts) float64 {
	// Row k is an equation for what is spent from tree k until tree 0 is next
	// entered, with two right-hand sides: bits and symbols.
	const bits, symbols = MaxTrees, MaxTrees + 1
	var rows [MaxTrees][MaxTrees + 2]float64
	m := len(trees)
	for k := range trees {
		length, toTree := trees[k].weigh(s)
		for g := 1; g < m; g++ {
			rows[k][g] = -float64(toTree[g])
		}
		rows[k][k] += float64(s.total())
		rows[k][bits], rows[k][symbols] = float64(length), float64(s.total())
	}
	// Each tree has a leaf, so the diagonal dominates and needs no pivoting.
	for k := 1; k < m; k++ {
		for i := range m {
			if factor := rows[i][k] / rows[k][k]; i != k && factor != 0 {
				for j := k; j <= symbols; j++ {
					rows[i][j] -= float64(factor * rows[k][j])
				}
			}
		}
	}
	average := rows[0][bits] / rows[0][symbols]
	for k := 1; k < m; k++ {
		extra := (rows[k][bits] - float64(average*rows[k][symbols])) / rows[k][k]
		cost[k] = int64(min(max(extra, 0), 1) * (1 << costBits))
	}
	return average
}

// export sets code to the trees.
func (s *rankedSource) export(code *Code, trees []shape) {
	m := len(trees)
	code.Symbols = append(code.Symbols[:0], s.symbols[:s.n]...)
	code.Trees = slices.Grow(code.Trees[:0], m)[:m]
	for k := range trees {
		tree := slices.Grow(code.Trees[k][:0], s.n)[:s.n]
		trees[k].setNodes(tree, s.index[:s.n])
		code.Trees[k] = tree
	}
}
