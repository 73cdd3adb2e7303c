package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func largestShare(weights []float64) float64 {
	var total float64
	for _, w := range weights {
		total += w
	}
	return slices.Max(weights) / total
}

func leastRedundancy(t *testing.T, weights []float64, trees int) float64 {
	t.Helper()
	return analyze(t, optimum(t, weights, trees, 0).Code, weights).Redundancy
}

// nearWorst returns the source (p, 1−p−δ, δ).
func nearWorst(p float64) []float64 {
	delta := (1 - p) * 1e-9
	return []float64{p, 1 - p - delta, delta}
}

func TestOptimalRedundancyIsWithinTheBounds(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	var dominated, spread int
	for range trials(500) {
		weights := randomWeights(r, 2+r.IntN(11))
		p, fewerTrees := largestShare(weights), 1.0
		for m := 1; m <= 4; m++ {
			redundancy := leastRedundancy(t, weights, m)
			require.LessOrEqual(t, redundancy, 1/float64(m), "%v", weights)
			require.LessOrEqual(t, redundancy, model.RedundancyBound(p, m)+rounding, "%v", weights)
			require.LessOrEqual(t, redundancy, fewerTrees+rounding, "%v", weights)
			if p < 0.5 && m > 1 {
				require.LessOrEqual(t, redundancy, 0.25, "%v", weights)
			}
			fewerTrees = redundancy
		}
		if p > 0.9 {
			dominated++
		} else if p < 0.5 {
			spread++
		}
	}
	assert.Positive(t, dominated)
	assert.Positive(t, spread)
}

// The proofs are constructive, so the constructions themselves must meet them.
func TestConstructionsAreWithinTheirBounds(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range trials(500) {
		weights := randomWeights(r, 2+r.IntN(1<<r.IntN(7)))
		weights[0] *= float64(int(1) << r.IntN(10))
		p := largestShare(weights)
		within := func(bound float64) func(*model.Code, error) {
			return func(code *model.Code, err error) {
				require.NoError(t, err)
				_, err = model.NewCodebook(canonical(t, code)...)
				require.NoError(t, err)
				require.LessOrEqual(t, analyze(t, code, weights).Redundancy, bound+rounding, "%v", weights)
			}
		}
		switch {
		case p < 0.5:
			within(0.25)(model.HuffmanPair(weights))
			continue
		case p <= math.Phi-1:
			within(model.BoundF(p))(model.HuffmanPair(weights))
		default:
			within(model.BoundF(p))(model.RootMasterPair(weights))
		}
		within(model.GallagerBound(p))(model.Huffman(weights, 0))
		within(model.BoundF3(p))(model.DominantChain(weights, 3))
		within(model.BoundF4(p))(model.DominantChain(weights, 4))
	}
}

func TestBoundsAreMet(t *testing.T) {
	for p := 0.5; p < 1; p += 1.0 / 128 {
		weights := nearWorst(p)
		assert.InDelta(t, model.GallagerBound(p), leastRedundancy(t, weights, 1), 1e-7, "p = %v", p)
		assert.InDelta(t, model.BoundF(p), leastRedundancy(t, weights, 2), 1e-7, "p = %v", p)
		for m, bound := range map[int]float64{3: model.BoundF3(p), 4: model.BoundF4(p)} {
			chain, err := model.DominantChain(weights, m)
			require.NoError(t, err)
			assert.InDelta(t, bound, analyze(t, chain, weights).Redundancy, 1e-7, "p = %v", p)
		}
	}
}

func TestBoundsPeakAtOneOverM(t *testing.T) {
	for m := 1; m <= 4; m++ {
		assert.InDelta(t, 1/float64(m), model.RedundancyBound(1, m), 1e-15)
		for p := 1.0 / 1024; p < 1; p += 1.0 / 1024 {
			require.LessOrEqual(t, model.RedundancyBound(p, m), 1/float64(m))
		}
		for _, p := range []float64{-1, 0, 1.5, math.NaN()} {
			assert.True(t, math.IsNaN(model.RedundancyBound(p, m)), "p = %v", p)
		}
	}
	assert.True(t, math.IsNaN(model.BoundF(0.49)))
	assert.True(t, math.IsNaN(model.RedundancyBound(0.7, 0)))
}

func TestRedundancyTendsToOneOverM(t *testing.T) {
	for m := 1; m <= model.MaxTrees; m++ {
		for _, rest := range []float64{1e-3, 1e-6, 1e-9} {
			weights, near := []float64{1 - rest, 0.7 * rest, 0.3 * rest}, 2*rest*math.Log2(1/rest)
			assert.InDelta(t, 1/float64(m), leastRedundancy(t, weights, m), near)
			chain, err := model.DominantChain(weights, m)
			require.NoError(t, err)
			assert.InDelta(t, 1/float64(m), analyze(t, chain, weights).Redundancy, near)
			assert.LessOrEqual(t, chain.Delay(), m)
		}
	}
}
