package cost

import (
	"bytes"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

func TestSmallSamplesDoNotUnderstateTheEntropy(t *testing.T) {
	noise := datagen.New(1).Noise(MaxSample)
	for _, n := range []int{256, 1024, MaxSample} {
		assert.InEpsilon(t, 8*n, int(Summarize(noise[:n]).Entropy), 0.02, n)
	}
}

func TestSampleFallsInStepWithNoPeriod(t *testing.T) {
	const runs, stratum = 16, 1024
	s, phases := Spread(runs*stratum, runs, 8), map[int]bool{}
	for run := range s.Runs {
		assert.Equal(t, run, (s.Start(run)+s.Length-1)/stratum)
		phases[s.Start(run)%stratum/(stratum/8)] = true
	}
	assert.Len(t, phases, 8)
}

func TestSampleOfAColumn(t *testing.T) {
	records := []byte("ab.cd.ef.")
	assert.Equal(t, "abcdef", string(Spread(3, 4, 2).Append(make([]byte, 0, 6), records, 2, 3)))
}

func TestEstimateChargesForTheHeaderAndForWaste(t *testing.T) {
	var e Estimator
	assert.Greater(t, e.Estimate(bytes.Repeat([]byte("ab"), 50), 100).Plain, Bits(100+64))

	// A code of a few trees spends far more than the entropy on a byte that is nearly all there is.
	const size = 1 << 20
	p := e.Estimate(datagen.New(1).Sparse(MaxSample, 0, 99), size)
	entropy := size * (-0.99*math.Log2(0.99) - 0.01*math.Log2(0.01/255))
	assert.Greater(t, float64(p.Plain), 1.4*entropy)
	assert.Less(t, p.Sparse, p.Plain)
}

func TestSparseIsEstimatedForAMinorityByteThatComesInClusters(t *testing.T) {
	var e Estimator
	s := datagen.New(1)
	clustered := append(s.Noise(3200), make([]byte, 800)...)
	p := e.Estimate(clustered, 1<<20)
	assert.Less(t, p.Sparse, p.Plain.Times(95*Percent))
	assert.Equal(t, Unfit, e.Estimate(s.Noise(4000), 1<<20).Sparse)
}

func TestConstantSampleIsSplitInCaseThePartIsNot(t *testing.T) {
	p := new(Estimator).Estimate(make([]byte, 1000), 1<<20)
	assert.Less(t, p.Sparse, p.Plain)
}
