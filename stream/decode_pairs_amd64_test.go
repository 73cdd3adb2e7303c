//go:build !purego

package stream

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd"
	"github.com/aifvzip/aifvzip/model"
)

func TestPairsMatchReference(t *testing.T) {
	if !simd.AVX2 {
		t.Skip("no AVX2")
	}
	defer func(had bool) { simd.AVX512 = had }(simd.AVX512)
	simd.AVX512 = false

	r, g := datagen.New(7), newGuards(t)
	var e Encoder
	var d Decoder
	var byPairs [3]int
	for i := range 60 {
		// The symbols get rarer by a steady ratio, and every fourth code has all 256.
		var urn []byte
		first := r.IntN(256)
		for s, n, ratio := 0, 500.0, 0.7+0.2*r.Float64(); s < 256 && (n >= 1 || i%4 == 0); s, n = s+1, n*ratio {
			urn = append(urn, bytes.Repeat([]byte{byte(first + s)}, max(int(n), 1))...)
		}
		var counts model.Counts
		counts.Add(urn)
		var builder model.Builder
		builder.Reset(&counts)
		code := new(model.Code)
		_, err := builder.Build(code, 1+r.IntN(2), pairBits-r.IntN(3))
		require.NoError(t, err)

		message := source{code: code, urn: urn}.draw(r.Rand, 20000+r.IntN(20000))
		checkKernels(t, r.Rand, &e, &d, code, message)
		if d.tables.pairs.built {
			byPairs[len(code.Trees)]++
		}
		g.check(t, r, message)
	}
	require.Greater(t, min(byPairs[1], byPairs[2]), 10, "the cases must reach both loops")
}
