package matches

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
)

func TestLiteralsAreNotPricedByADominantByte(t *testing.T) {
	assert.Greater(t, literalEntropy(cost.Summarize(datagen.New(1).Sparse(4000, 0, 80))), 4*7)
}

func TestATrialSamplesTheBytesBetweenLongRepeats(t *testing.T) {
	s := datagen.New(1)
	a, trial := method.Array{Data: s.Noise(20000), Start: 1000}, new(trial)
	var rest []byte
	for at := 0; at < len(a.Data); at += 1000 {
		start := at + s.IntN(2)*s.IntN(900)
		rest = append(rest, a.Data[at:start]...)
		a.Repeats = append(a.Repeats, lz.Match{Start: uint32(a.Start + start), End: uint32(a.Start + at + 1000), Distance: 1})
	}
	require.Equal(t, len(rest), trial.weighRepeats(&a).rest)
	for runs := 1; runs < 20; runs++ {
		sampler := cost.Spread(len(rest), runs, trialRun)
		assert.Equal(t, sampler.Append(make([]byte, 0, len(rest)), rest, 1, 1), trial.sampleGaps(nil, a.Data, sampler))
	}
}
