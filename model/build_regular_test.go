package model_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

// requireRegular checks the definition on the spelled-out codewords.
func requireRegular(t *testing.T, code *model.Code) {
	prefix := 7
	if len(code.Trees) > 2 {
		prefix = 6
	}
	book, err := code.Codebook()
	require.NoError(t, err)
	for k := range code.Trees {
		lengths := map[string]int{}
		for _, symbol := range code.Symbols {
			w, _ := book.Codeword(k, symbol)
			require.True(t, w.Degree == 0 || len(w.Bits)+w.Degree+1 <= prefix, "master %v", w)
			if len(w.Bits) > prefix {
				length, seen := lengths[w.Bits[:prefix]]
				require.True(t, !seen || length == len(w.Bits), "two lengths under %s", w.Bits[:prefix])
				lengths[w.Bits[:prefix]] = len(w.Bits)
			}
		}
	}
}

func TestRegularize(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	var b model.Builder
	var code model.Code
	var built, regular int
	var excess float64
	for i := range trials(3000) {
		m, limit := 1+r.IntN(model.MaxRegularTrees), 12-r.IntN(1+r.IntN(10))
		counts, total := randomCounts(r, 2<<r.IntN(8-m/3))
		b.Reset(counts)
		b.Thorough = i%16 == 0
		free, err := b.Build(&code, m, limit)
		if err != nil {
			continue
		}
		built++
		bits, err := b.Regularize(&code, m)
		if err != nil {
			continue
		}
		regular++
		require.Len(t, code.Trees, m)
		require.LessOrEqual(t, code.MaxLength(), limit)
		requireRegular(t, &code)
		a, err := code.Analyze(counts.Weights())
		require.NoError(t, err)
		require.InDelta(t, a.AverageLength, bits/total, 1e-6)
		excess += (bits - free) / total
	}
	assert.Greater(t, regular, built*98/100)
	assert.Less(t, excess/float64(regular), 0.01, "bits a symbol")
}

func TestRegularizeNeedsABuiltCode(t *testing.T) {
	var b model.Builder
	var code model.Code
	counts := &model.Counts{5, 3, 1}
	b.Reset(counts)
	for _, c := range []struct{ built, limit, asked int }{{1, 11, 2}, {2, 13, 2}, {1, 0, 1}, {5, 11, 5}, {1, 11, 0}} {
		_, err := b.Build(&code, c.built, c.limit)
		require.NoError(t, err)
		_, err = b.Regularize(&code, c.asked)
		assert.Error(t, err, "%+v", c)
	}
	_, err := b.Regularize(nil, 1)
	assert.Error(t, err)
	_, err = b.Regularize(&code, 1)
	assert.NoError(t, err)
	b.Reset(counts)
	_, err = b.Regularize(&code, 1)
	assert.Error(t, err, "Reset forgets the code")
}
