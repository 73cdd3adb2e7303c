package model_test

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func TestBuilderGivesValidCodesAndTheirSizes(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var b model.Builder
	var code model.Code
	for i := range trials(3000) {
		counts, total := randomCounts(r, 2<<r.IntN(8))
		b.Reset(counts)
		b.Thorough = i%16 == 0
		m, limit := 1+r.IntN(model.MaxTrees), r.IntN(14)
		bits, err := b.Build(&code, m, limit)
		if err != nil {
			// Tree 1 has three quarters of the code space, and tree k needs level k+1.
			n := len(slices.DeleteFunc(counts.Weights(), func(w float64) bool { return w == 0 }))
			require.True(t, n > 1<<limit || m > 1 && (4*n > 3<<limit || m > limit), "%d symbols, m %d, limit %d", n, m, limit)
			continue
		}
		require.NoError(t, code.Validate())
		require.Len(t, code.Trees, m)
		require.True(t, limit == 0 || code.MaxLength() <= limit)

		a := analyze(t, &code, counts.Weights())
		require.InDelta(t, a.AverageLength, bits/total, 1e-6, "%v", code)
		require.InDelta(t, a.Entropy, b.Entropy()/total, 1.0/(1<<16))
		if m == 1 {
			huffman, err := model.Huffman(counts.Weights(), limit)
			require.NoError(t, err)
			require.InDelta(t, analyze(t, huffman, counts.Weights()).AverageLength, bits/total, 1e-9)
		}
	}
}

func TestBuilderIsCloseToOptimal(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var b model.Builder
	var code model.Code
	var excess [2]float64 // without Thorough, and with it
	const sources = 40
	for range sources {
		counts, total := randomCounts(r, 48)
		best, err := model.BuildOptimal(t.Context(), counts.Weights(), 2, 11)
		require.NoError(t, err)
		b.Reset(counts)
		huffman, err := b.Build(&code, 1, 11)
		require.NoError(t, err)
		for i := range excess {
			b.Thorough = i == 1
			bits, err := b.Build(&code, 2, 11)
			require.NoError(t, err)
			excess[i] += (min(bits, huffman)/total - best.AverageLength) / sources
		}
	}
	assert.Less(t, excess[0], 0.005)
	assert.Less(t, excess[1], excess[0])
}

func TestBuildLiesBetweenHuffmanAndTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for range trials(600) {
		n := 1 + r.IntN(2<<r.IntN(8))
		weights, trees := randomWeights(r, n), 1+r.IntN(model.MaxTrees)
		limit := []int{0, 12, max(bits.Len(uint(n-1)), 1) + r.IntN(4)}[r.IntN(3)]
		code, err := model.Build(countsOf(weights), trees, limit)
		require.NoError(t, err)
		require.LessOrEqual(t, len(code.Trees), trees)
		require.LessOrEqual(t, code.Delay(), trees)
		if limit > 0 {
			require.LessOrEqual(t, code.MaxLength(), limit)
		}

		fast := analyze(t, code, weights).AverageLength
		huffman, err := model.Huffman(weights, limit)
		require.NoError(t, err)
		require.LessOrEqual(t, fast, analyze(t, huffman, weights).AverageLength+rounding, "%v, %d trees, limit %d", weights, trees, limit)
		if n <= 8 || trees <= 2 && n <= 64 {
			require.GreaterOrEqual(t, fast, optimum(t, weights, trees, limit).AverageLength-rounding)
		}
	}
}

func countsOf(weights []float64) *model.Counts {
	var counts model.Counts
	for s, w := range weights {
		counts[s] = uint64(w)
	}
	return &counts
}

func TestBuildTakesHugeCounts(t *testing.T) {
	counts := &model.Counts{math.MaxUint64, math.MaxUint64 / 4, 1, 1 << 40}
	code, err := model.Build(counts, 4, 0)
	require.NoError(t, err)
	assert.Equal(t, []byte{0, 1, 2, 3}, code.Symbols)
	assert.Less(t, analyze(t, code, counts.Weights()).Redundancy, 0.25)
}

func TestLargeCountsAreExact(t *testing.T) {
	var b model.Builder
	var code model.Code
	b.Reset(&model.Counts{1 << 40, 500, 1, 1, 1})
	bits, err := b.Build(&code, 1, 0)
	require.NoError(t, err)
	assert.Equal(t, float64(1<<40+2*500+3+4+4), bits)

	// Fibonacci counts make the deepest tree.
	counts := model.Counts{1, 1}
	for i := 2; i < 72; i++ {
		counts[i] = counts[i-1] + counts[i-2]
	}
	deep, err := model.Build(&counts, 1, 0)
	require.NoError(t, err)
	assert.Greater(t, deep.MaxLength(), 60)
	huffman, err := model.Huffman(counts.Weights(), 0)
	require.NoError(t, err)
	assert.InEpsilon(t, analyze(t, huffman, counts.Weights()).AverageLength, analyze(t, deep, counts.Weights()).AverageLength, 1e-14)
}

func TestLargeCountsGiveValidCodesAndTheirSizes(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	var b model.Builder
	var code model.Code
	for range trials(300) {
		counts, _ := randomCounts(r, 2<<r.IntN(7))
		for range 1 + r.IntN(3) {
			counts[r.IntN(256)] = 1<<32 | r.Uint64()>>r.IntN(32)
		}
		weights, total := counts.Weights(), 0.0
		for _, w := range weights {
			total += w
		}
		m, limit := 1+r.IntN(model.MaxTrees), r.IntN(2)*(9+r.IntN(30))
		b.Reset(counts)
		bits, err := b.Build(&code, m, limit)
		require.NoError(t, err)
		a := analyze(t, &code, weights)
		require.InDelta(t, a.AverageLength, bits/total, 1e-12)
		require.InDelta(t, a.Entropy, b.Entropy()/total, 1.0/(1<<16))

		best, err := model.Build(counts, m, limit)
		require.NoError(t, err)
		require.True(t, limit == 0 || best.MaxLength() <= limit)
		huffman, err := model.Huffman(weights, limit)
		require.NoError(t, err)
		require.LessOrEqual(t, analyze(t, best, weights).AverageLength, analyze(t, huffman, weights).AverageLength+1e-13)
	}
}

// Equal counts give every symbol the same rounding error, so none cancels.
func TestEntropyOfEqualCounts(t *testing.T) {
	var b model.Builder
	for n := 1; n <= model.MaxSymbols; n++ {
		for count := uint64(1); count < 1<<62; count = 3*count + 1 {
			var counts model.Counts
			for symbol := range n {
				counts[symbol] = count
			}
			b.Reset(&counts)
			require.InDelta(t, math.Log2(float64(n)), b.Entropy()/float64(count)/float64(n), 1.0/(1<<16))
		}
	}
}

func TestNilAndZeroValues(t *testing.T) {
	for _, code := range []*model.Code{nil, {}} {
		assert.ErrorIs(t, code.Validate(), model.ErrInvalidCode)
		_, err := code.Analyze([]float64{1})
		assert.ErrorIs(t, err, model.ErrInvalidCode)
		_, err = code.Codebook()
		assert.ErrorIs(t, err, model.ErrInvalidCode)
		assert.Zero(t, code.MaxLength())
		assert.Zero(t, code.Delay())
	}
	for _, book := range []*model.Codebook{nil, {}} {
		assert.ErrorIs(t, book.Code().Validate(), model.ErrInvalidCode)
		_, ok := book.Codeword(0, 'a')
		assert.False(t, ok)
		_, err := book.Encode([]byte("a"))
		assert.Error(t, err)
		_, err = book.Decode("0", 1)
		assert.ErrorIs(t, err, model.ErrInvalidCode)
	}

	var b model.Builder
	assert.Zero(t, b.Entropy())
	b.Reset(&model.Counts{1, 2})
	_, err := b.Build(nil, 1, 0)
	assert.ErrorIs(t, err, model.ErrInvalidCode)
	b.Reset(nil)
	assert.Zero(t, b.Entropy())

	var ctx context.Context
	_, err = model.BuildOptimal(ctx, []float64{3, 2, 1}, 2, 0)
	assert.ErrorContains(t, err, "nil")
}

func TestBuildErrors(t *testing.T) {
	three := &model.Counts{1, 1, 1}
	for _, c := range []struct {
		counts       *model.Counts
		trees, limit int
		want         string
	}{
		{new(model.Counts), 2, 0, "every count is zero"},
		{nil, 2, 0, "every count is zero"},
		{&model.Counts{1 << 40, 1, 1}, 1, 1, "do not fit"},
		{three, 0, 0, "0 trees"},
		{three, 9, 0, "9 trees"},
		{three, 2, -1, "negative"},
		{three, 2, 1, "do not fit"},
	} {
		_, err := model.Build(c.counts, c.trees, c.limit)
		assert.ErrorContains(t, err, c.want)
	}
}

func BenchmarkBuilder(b *testing.B) {
	for _, symbols := range []int{64, 256} {
		var counts model.Counts
		for i := range symbols {
			counts[i*77%256] = uint64(20000 / (i + 1))
		}
		for _, m := range []int{1, 2, 4} {
			b.Run(fmt.Sprintf("symbols=%d/m=%d", symbols, m), func(b *testing.B) {
				var builder model.Builder
				var code model.Code
				for b.Loop() {
					builder.Reset(&counts)
					if _, err := builder.Build(&code, m, 11); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
