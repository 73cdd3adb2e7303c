//go:build !purego

package stream

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/simd"
)

func TestVectorDecoderMatchesScalar(t *testing.T) {
	if !simd.AVX512 {
		t.Skip("the CPU lacks AVX-512 VBMI2")
	}
	type kind struct {
		shape   int
		hasGaps bool
	}
	r := rand.New(rand.NewPCG(7, 8))
	kinds, irregular, refused := map[kind]bool{}, 0, 0
	var e Encoder
	var d Decoder
	for range 1500 {
		s := randomSource(r)
		require.NoError(t, e.Reset(s.code))
		require.NoError(t, d.Reset(s.code))
		message := s.draw(r, randomLength(r))
		sizes := make([]int, MaxWideStreams-r.IntN(2)*r.IntN(MaxWideStreams-minVectorStreams))
		src, err := e.EncodeWide(nil, message, sizes)
		require.NoError(t, err)
		if !d.vector.prepare(&d.tables, len(message), len(sizes), len(src)) {
			require.False(t, s.regular, "a code from Regularize must fit")
			irregular++
			continue
		}
		kinds[kind{d.vector.memory.tables.shape, d.vector.memory.tables.hasGaps}] = true

		packed := len(src)
		src = append(src, make([]byte, vectorOverread)...)
		got, want := make([]byte, len(message)), make([]byte, len(message))
		require.True(t, d.vector.decode(&d.tables, got, src, sizes, packed))
		require.True(t, bytes.Equal(message, got))
		for range 4 {
			at, bit := r.IntN(packed), byte(1)<<r.IntN(8)
			src[at] ^= bit
			sound := decodeScalar(&d.tables, want, src, sizes)
			require.Equal(t, sound, d.vector.decode(&d.tables, got, src, sizes, packed))
			require.True(t, !sound || bytes.Equal(want, got))
			if src[at] ^= bit; !sound {
				refused++
			}
		}
	}
	assert.Len(t, kinds, 12, "the cases must reach every shape, with and without gaps")
	assert.Positive(t, min(irregular, refused))
}
