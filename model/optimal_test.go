package model_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func TestOptimalProvesTheKnownLengths(t *testing.T) {
	text, err := os.ReadFile("../testdata/optimal.json")
	require.NoError(t, err)
	var vectors []struct {
		Weights []float64
		Bits    map[int]float64
	}
	require.NoError(t, json.Unmarshal(text, &vectors))
	require.NotEmpty(t, vectors)
	for _, v := range vectors {
		for m, want := range v.Bits {
			assert.InDelta(t, want, optimum(t, v.Weights, m, 0).AverageLength, 1e-9, "%v, %d trees", v.Weights, m)
		}
	}
}

// allTrees lists every tree k of an m-tree code that holds the symbols in set,
// straight from the paper's definitions, with codewords of up to limit bits.
// zeros is the node's depth if it lies on the path to the slave-1 node, else -1.
// Slave nodes that the definitions do not call for only add length, and are left out.
func allTrees(set uint, depth, zeros, k, m, limit int) [][4]model.Node {
	if set == 0 || depth > limit || zeros > k {
		return nil
	}
	down := func(set uint, steps int, onPath bool) [][4]model.Node {
		if onPath && zeros >= 0 {
			return allTrees(set, depth+steps, zeros+steps, k, m, limit)
		}
		return allTrees(set, depth+steps, -1, k, m, limit)
	}
	if zeros == k {
		return down(set, 1, false)
	}
	var trees [][4]model.Node
	if zeros >= 0 {
		trees = down(set, 1, true)
	}
	for s := range 4 {
		if set == 1<<s && zeros < 0 {
			var leaf [4]model.Node
			leaf[s].Length = uint16(depth)
			trees = append(trees, leaf)
		}
		for degree := 1; degree < m && set&(1<<s) != 0; degree++ {
			for _, tree := range down(set&^(1<<s), degree+1, true) {
				tree[s] = model.Node{Length: uint16(depth), Degree: uint8(degree)}
				trees = append(trees, tree)
			}
		}
	}
	for left := (set - 1) & set; left > 0; left = (left - 1) & set {
		rights := down(set&^left, 1, false)
		for _, tree := range down(left, 1, true) {
			for _, right := range rights {
				for s := range 4 {
					if left&(1<<s) == 0 {
						tree[s] = right[s]
					}
				}
				trees = append(trees, tree)
			}
		}
	}
	return trees
}

// bestOfAllCodes tries every choice of m trees. Of trees with the same degrees,
// and so the same transitions, only the shortest can be part of the best.
func bestOfAllCodes(t *testing.T, weights []float64, m, limit int) float64 {
	n := len(weights)
	if limit == 0 {
		limit = math.MaxInt
	}
	length := func(tree model.Tree) (sum float64) {
		for s, node := range tree {
			sum += weights[s] * float64(node.Length)
		}
		return sum
	}
	code := &model.Code{Symbols: []byte{0, 1, 2, 3}[:n], Trees: make([]model.Tree, m)}
	choices := make([]map[[4]uint8]model.Tree, m)
	for k := range choices {
		choices[k] = make(map[[4]uint8]model.Tree)
		for _, tree := range allTrees(1<<n-1, 0, min(k-1, 0), k, m, limit) {
			degrees := [4]uint8{tree[0].Degree, tree[1].Degree, tree[2].Degree, tree[3].Degree}
			if old := choices[k][degrees]; old == nil || length(tree[:n]) < length(old) {
				choices[k][degrees] = tree[:n]
			}
		}
	}
	best := math.Inf(1)
	var choose func(k int)
	choose = func(k int) {
		if k == m {
			a, err := code.Analyze(weights)
			require.NoError(t, err)
			best = min(best, a.AverageLength)
			return
		}
		for _, code.Trees[k] = range choices[k] {
			choose(k + 1)
		}
	}
	choose(0)
	return best
}

func TestOptimalMatchesAListingOfAllTrees(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for _, size := range []struct{ n, m, sources int }{{2, 5, 15}, {3, 3, 40}, {4, 2, 100}, {4, 3, 1}} {
		for range max(trials(size.sources), 1) {
			weights := randomWeights(r, size.n)
			for _, limit := range []int{0, 2 + r.IntN(4)} {
				want := math.Inf(1)
				for m := 1; m <= size.m; m++ {
					want = min(want, bestOfAllCodes(t, weights, m, limit))
					require.InDelta(t, want, optimum(t, weights, m, limit).AverageLength, rounding, "%v, %d trees, limit %d", weights, m, limit)
				}
			}
		}
	}
}

func TestOptimalProvesTwoTreesForFullAlphabets(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	flat, steep := make([]float64, model.MaxSymbols), make([]float64, model.MaxSymbols)
	for s := range flat {
		flat[s], steep[s] = 1+r.Float64(), math.Pow(float64(s+1), -1.5)
	}
	assert.Less(t, optimum(t, flat, 2, 0).AverageLength, optimum(t, flat, 1, 0).AverageLength+rounding)
	assert.Equal(t, 8.0, optimum(t, slices.Repeat([]float64{1}, model.MaxSymbols), 2, 8).AverageLength)
	limited := optimum(t, steep, 2, 10).AverageLength
	assert.Less(t, optimum(t, steep, 2, 0).AverageLength, limited)
	assert.Less(t, limited, optimum(t, steep, 1, 10).AverageLength)
}

// Weights of very different sizes make trees that are almost never visited or
// left, which is hard on the arithmetic of the proof.
func TestOptimalProvesLopsidedSources(t *testing.T) {
	optimum(t, []float64{2, 5, 11, 428757, 5, 141100}, 6, 8)
	r := rand.New(rand.NewPCG(11, 11))
	for range trials(1000) {
		weights, octaves := make([]float64, 2+r.IntN(5)), []int{4, 20, 40, 70, 1000}[r.IntN(5)]
		for s := range weights {
			weights[s] = math.Ldexp(1+float64(r.IntN(3))*r.Float64(), -r.IntN(2)*r.IntN(octaves))
		}
		optimum(t, weights, 2+r.IntN(model.MaxTrees-1), r.IntN(2)*(3+r.IntN(6)))
	}
}

// A countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestOptimalCutShortBracketsTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	tighterThanEntropy := 0
	for range trials(15) {
		weights, trees, limit := randomWeights(r, 24), 2+r.IntN(3), 7*r.IntN(2)
		best, huffman := optimum(t, weights, trees, limit), optimum(t, weights, 1, limit)
		for checks := 0; ; checks = 2*checks + 1 {
			o, err := model.BuildOptimal(&countdown{t.Context(), checks}, weights, trees, limit)
			require.NoError(t, err)
			a := analyze(t, o.Code, weights)
			require.InDelta(t, a.AverageLength, o.AverageLength, rounding)
			require.LessOrEqual(t, o.AverageLength, huffman.AverageLength)
			require.LessOrEqual(t, o.LowerBound, best.AverageLength+rounding)
			require.GreaterOrEqual(t, o.LowerBound, a.Entropy)
			if o.Proved {
				require.Positive(t, checks)
				require.InDelta(t, best.AverageLength, o.AverageLength, rounding)
				break
			}
			if o.LowerBound > a.Entropy {
				tighterThanEntropy++
			}
		}
	}
	assert.Positive(t, tighterThanEntropy)
}

func TestOptimalArguments(t *testing.T) {
	for want, c := range map[string]struct{ trees, limit int }{
		"0 trees": {0, 0}, "9 trees": {9, 0}, "negative": {2, -1}, "5 symbols do not fit": {2, 2},
	} {
		_, err := model.BuildOptimal(t.Context(), []float64{1, 2, 3, 4, 5}, c.trees, c.limit)
		assert.ErrorContains(t, err, want)
	}
	assert.Equal(t, optimum(t, []float64{9, 1}, 3, 0), optimum(t, []float64{9, 1}, 3, math.MaxInt))
	lone := optimum(t, []float64{0, 0, 7}, 5, 1)
	assert.Equal(t, &model.Code{Symbols: []byte{2}, Trees: []model.Tree{{{}}}}, lone.Code)
}

func BenchmarkBuildOptimal(b *testing.B) {
	for _, c := range []struct{ n, trees, limit int }{{256, 2, 0}, {256, 2, 12}, {32, 4, 0}, {12, 8, 0}} {
		weights := make([]float64, c.n)
		for s := range weights {
			weights[s] = math.Pow(float64(s+1), -1.5)
		}
		b.Run(fmt.Sprintf("symbols=%d/trees=%d/limit=%d", c.n, c.trees, c.limit), func(b *testing.B) {
			for b.Loop() {
				_, err := model.BuildOptimal(b.Context(), weights, c.trees, c.limit)
				require.NoError(b, err)
			}
		})
	}
}
