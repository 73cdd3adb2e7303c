package codewords

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/model"
)

func TestCodewordsAreThoseOfTheModel(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(5, 6))
		var b model.Builder
		for range 300 {
			var counts model.Counts
			for range 1 + r.IntN(1<<r.IntN(10)) {
				counts[r.IntN(256)] = 1 + r.Uint64N(1<<r.IntN(16))
			}
			b.Reset(&counts)
			code := new(model.Code)
			_, err := b.Build(code, 1+r.IntN(model.MaxTrees), MaxLength)
			require.NoError(t, err)
			book, err := code.Codebook()
			require.NoError(t, err)
			words := make([]Word, len(code.Symbols), len(code.Symbols)+Slack)
			for k := range code.Trees {
				require.True(t, Assign(words, code, k))
				for _, w := range words {
					got := model.Codeword{Degree: int(w.Degree())}
					for i := range w.Length() {
						got.Bits += string('0' + rune(w.Bits()>>i%2))
					}
					want, _ := book.Codeword(k, w.Symbol())
					require.Equal(t, want, got)
				}
			}
		}
	})
}

// BenchmarkKernel is what bench/kernels runs. A symbol of the alphabet counts as a byte.
func BenchmarkKernel(b *testing.B) {
	var counts model.Counts
	counts.Add(append(datagen.New(1).Text(8000), datagen.New(2).Noise(1000)...))
	code, err := model.Build(&counts, 1, MaxLength)
	require.NoError(b, err)
	words := make([]Word, len(code.Symbols), len(code.Symbols)+Slack)
	simdtest.Time(b, "assign_codewords", len(words), func() { Assign(words, code, 0) })
}
