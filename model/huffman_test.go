package model_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func TestGroupedHuffmanIsHuffmanOnGroups(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 30 {
		weights, groups := randomWeights(r, 2+r.IntN(5)), []float64{1}
		for size := 1; len(groups)*len(weights) <= model.MaxSymbols; size++ {
			var longer []float64
			for _, group := range groups {
				for _, w := range weights {
					longer = append(longer, group*w)
				}
			}
			groups = longer
			code, err := model.Huffman(groups, 0)
			require.NoError(t, err)
			bits, codewords, err := model.GroupedHuffman(append(weights, 0), size)
			require.NoError(t, err)
			require.Equal(t, len(groups), codewords)
			require.InDelta(t, analyze(t, code, groups).AverageLength/float64(size), bits, 1e-12)
		}
	}
}

func TestGroupedHuffmanLimits(t *testing.T) {
	for want, size := range map[string]int{"not positive": 0, "more than 16777216": 25, "groups of 1073741824": 1 << 30} {
		_, _, err := model.GroupedHuffman([]float64{1, 1}, size)
		assert.ErrorContains(t, err, want)
	}
	bits, codewords, err := model.GroupedHuffman([]float64{0, 5}, 1<<30)
	require.NoError(t, err)
	assert.Zero(t, bits)
	assert.Equal(t, 1, codewords)
}
