package lz

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

func TestProbeFindsFarRepeatsAndNothingElse(t *testing.T) {
	const piece = 256 << 10
	examine := func(src []byte) Evidence {
		var p Probe
		p.Reset(src)
		p.Examine(0, piece)
		return p.Examine(piece, 2*piece)
	}
	for seed := range uint64(8) {
		s := datagen.New(seed)
		noise := s.Noise(2 * piece)
		e := examine(noise)
		assert.Zero(t, e.Repeated)
		assert.InDelta(t, 31, e.Entropy, 1)
		assert.Equal(t, piece, e.From)

		copy(noise[piece+12345:], noise[:piece])
		e = examine(noise)
		assert.Greater(t, e.Repeated, 256/3)
		assert.Less(t, e.From, piece)
	}
}
