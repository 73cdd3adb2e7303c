package model_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func TestConstructionsGiveThePapersTrees(t *testing.T) {
	chain := func(m int) func([]float64) (*model.Code, error) {
		return func(weights []float64) (*model.Code, error) { return model.DominantChain(weights, m) }
	}
	for _, c := range []struct {
		build   func([]float64) (*model.Code, error)
		weights []float64
		want    []string
	}{
		{model.HuffmanPair, letters(60, 30, 10), []string{"a 0, b 1/1, c 100", "a 1, b 01/1, c 0100"}},
		{model.HuffmanPair, letters(60, 26, 13), []string{"a 0, b 10, c 11", "a 1, b 010, c 011"}},
		{model.RootMasterPair, letters(90, 5, 5), []string{"a λ/1, b 000, c 001", "a 1, b 010, c 011"}},
		{model.RootMasterPair, letters(90, 9, 1), []string{"a λ/1, b 00/1, c 0000", "a 1, b 01/1, c 0100"}},
		{chain(1), letters(90, 9, 1), []string{"a 0, b 10, c 11"}},
		{chain(3), letters(98, 1, 1), []string{"a λ/2, b 0000, c 0001", "a 1, b 010, c 011", "a λ/1, b 0010, c 0011"}},
		{chain(4), letters(1, 9), []string{"a 0000, b λ/3", "a 01, b 1", "a 001, b λ/1", "a 0001, b λ/2"}},
		{chain(4), letters(0, 9), []string{"b λ"}},
	} {
		code, err := c.build(c.weights)
		require.NoError(t, err)
		assert.Equal(t, spelled(c.want...), canonical(t, code))
	}
	_, err := model.DominantChain([]float64{1, 1}, 9)
	assert.Error(t, err)
}

func TestDominantChainStationary(t *testing.T) {
	const p = 0.9
	for m := 2; m <= model.MaxTrees; m++ {
		weights := []float64{p, 0.07, 0.03}
		code, err := model.DominantChain(weights, m)
		require.NoError(t, err)
		for k, share := range analyze(t, code, weights).Stationary {
			assert.InDelta(t, math.Pow(p, float64((m-k)%m))*(1-p)/(1-math.Pow(p, float64(m))), share, 1e-14)
		}
	}
}
