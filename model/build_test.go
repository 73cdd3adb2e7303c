package model_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/aifvzip/aifvzip/model"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// randomCounts returns up to n counts, from all alike to spanning 32 bits.
func randomCounts(r *rand.Rand, n int) (counts *model.Counts, total float64) {
	counts = new(model.Counts)
	span := float64(r.IntN(2 << r.IntN(5)))
	for _, symbol := range r.Perm(256)[:1+r.IntN(n)] {
		counts[symbol] = uint64(math.Exp2(span * r.Float64()))
		total += float64(counts[symbol])
	}
	return counts, total
}

func TestCountsAdd(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var got, want model.Counts
	for _, n := range []int{0, 1, 1023, 1024, 1039, 70001} {
		data := make([]byte, n)
		for i := range data {
			data[i] = byte(r.ExpFloat64() * 40)
			want[data[i]]++
		}
		got.Add(data)
		require.Equal(t, want, got)
	}
}

func TestBuilderKeepsItsPromises(t *testing.T) {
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
			n := 256 - bytes.Count(presence(counts), []byte{0})
			require.True(t, n > 1<<limit || m > 1 && (4*n > 3<<limit || m > limit), "%d symbols, m %d, limit %d", n, m, limit)
			continue
		}
		require.NoError(t, code.Validate())
		require.Len(t, code.Trees, m)
		require.True(t, limit == 0 || code.MaxLength() <= limit)

		a := analyze(t, &code, counts.Weights())
		require.InDelta(t, a.AverageLength, bits/total, 1e-6, "%v", code)
		require.InDelta(t, a.Entropy, b.Entropy()/total, 1.0/(1<<15))
		if m == 1 {
			huffman, err := model.Huffman(counts.Weights(), limit)
			require.NoError(t, err)
			require.InDelta(t, analyze(t, huffman, counts.Weights()).AverageLength, bits/total, 1e-9)
		}
	}
}

func presence(counts *model.Counts) []byte {
	present := make([]byte, len(counts))
	for symbol, n := range counts {
		present[symbol] = byte(min(n, 1))
	}
	return present
}

func TestBuilderIsCloseToOptimal(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var b model.Builder
	var code model.Code
	var quick, thorough float64
	const sources = 40
	for range sources {
		counts, total := randomCounts(r, 48)
		best, err := model.BuildOptimal(context.Background(), counts.Weights(), 2, 11)
		require.NoError(t, err)
		b.Reset(counts)
		huffman, _ := b.Build(&code, 1, 11)
		for sum, isThorough := range map[*float64]bool{&quick: false, &thorough: true} {
			b.Thorough = isThorough
			bits, err := b.Build(&code, 2, 11)
			require.NoError(t, err)
			*sum += (min(bits, huffman)/total - best.AverageLength) / sources
		}
	}
	assert.Less(t, quick, 0.005)
	assert.Less(t, thorough, quick)
}

func TestBuildTakesHugeCounts(t *testing.T) {
	counts := &model.Counts{math.MaxUint64, math.MaxUint64 / 4, 1, 1 << 40}
	code, err := model.Build(counts, 4, 0)
	require.NoError(t, err)
	assert.Equal(t, []byte{0, 1, 2, 3}, code.Symbols)
	assert.Less(t, analyze(t, code, counts.Weights()).Redundancy, 0.25)
}

func TestBuildErrors(t *testing.T) {
	three := &model.Counts{1, 1, 1}
	for _, c := range []struct {
		counts       *model.Counts
		trees, limit int
		want         string
	}{
		{new(model.Counts), 2, 0, "every count is zero"},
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
