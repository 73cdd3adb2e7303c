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

// The stationary distribution is where the chain from T0 settles, once it is
// made lazy so that it cannot cycle.
func TestStationaryIsTheLongRun(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range trials(200) {
		code := anyCode(r)
		weights := make([]float64, model.MaxSymbols)
		for range 3 { // few symbols make for periodic and split chains
			weights[code.Symbols[r.IntN(len(code.Symbols))]] = 1
		}
		a := analyze(t, code, weights)
		shares := make([]float64, len(code.Trees))
		shares[0] = 1
		for range 5000 {
			next := make([]float64, len(shares))
			for from, row := range a.Transitions {
				next[from] += shares[from] / 2
				for to, p := range row {
					next[to] += shares[from] * p / 2
				}
			}
			shares = next
		}
		require.InDeltaSlice(t, shares, a.Stationary, 1e-6, "%v", a.Transitions)
	}
}

func TestChainThatNeverReturnsToT0(t *testing.T) {
	stay := func(k uint8) model.Tree { return slices.Repeat(model.Tree{{Length: 2 + uint16(k), Degree: k}}, 2) }
	code := &model.Code{Symbols: []byte{0, 1}, Trees: []model.Tree{{{Length: 1, Degree: 1}, {Length: 1, Degree: 2}}, stay(1), stay(2)}}
	a := analyze(t, code, []float64{3, 1})
	assert.InDeltaSlice(t, []float64{0, .75, .25}, a.Stationary, 1e-15)
	assert.InDelta(t, 3.25, a.AverageLength, 1e-15)
}

func TestDelayLeavesOutUnreachedTrees(t *testing.T) {
	book, err := model.NewCodebook(spelled("a 0, b 1", "a 1, b 01", "a λ/1, b 001")...)
	require.NoError(t, err)
	assert.Zero(t, book.Code().Delay())
}

func TestWeightsAtTheEndsOfTheRange(t *testing.T) {
	for _, weights := range [][]float64{
		{math.MaxFloat64, math.MaxFloat64},
		{math.SmallestNonzeroFloat64, math.SmallestNonzeroFloat64},
		{math.MaxFloat64, math.SmallestNonzeroFloat64, math.MaxFloat64},
	} {
		o := optimum(t, weights, 4, 0)
		assert.InDelta(t, 1, analyze(t, o.Code, weights).Entropy, 1e-15)
		assert.Len(t, o.Code.Symbols, len(weights))
		assert.LessOrEqual(t, o.AverageLength, 1.25)
	}
}

func TestBadWeightsAreRefusedEverywhere(t *testing.T) {
	code, err := model.Huffman([]float64{1, 1}, 0)
	require.NoError(t, err)
	for want, weights := range map[string][]float64{
		"symbol 1 has weight -1":   {1, -1},
		"symbol 0 has weight NaN":  {math.NaN(), 1},
		"symbol 1 has weight +Inf": {1, math.Inf(1)},
		"none is above zero":       {0, 0},
		"is above zero":            nil,
		"there are 257":            make([]float64, 257),
	} {
		var errs [7]error
		_, errs[0] = code.Analyze(weights)
		_, errs[1] = model.Huffman(weights, 0)
		_, _, errs[2] = model.GroupedHuffman(weights, 2)
		_, errs[3] = model.HuffmanPair(weights)
		_, errs[4] = model.RootMasterPair(weights)
		_, errs[5] = model.DominantChain(weights, 3)
		_, errs[6] = model.BuildOptimal(t.Context(), weights, 2, 0)
		for _, err := range errs {
			assert.ErrorIs(t, err, model.ErrInvalidWeights)
			assert.ErrorContains(t, err, want)
		}
	}
	_, err = code.Analyze([]float64{1, 1, 1})
	assert.ErrorContains(t, err, "symbol 2 has weight but is not in the code")
}
