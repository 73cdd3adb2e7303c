package model

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// The table and the beam share no logic, so each checks the other on alphabets
// too large to list.
func TestPairTableAgreesWithBeam(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 10))
	for range 100 {
		weights, spread := make([]float64, 2+r.IntN(30)), 20*r.Float64()
		for s := range weights {
			weights[s] = math.Exp2(spread * r.Float64())
		}
		d, err := newDistribution(weights)
		require.NoError(t, err)
		limit := r.IntN(2) * (bits.Len(uint(len(weights))) + 1 + r.IntN(3))
		costs := []float64{0, r.Float64()}
		var values [2][]float64
		for i, solve := range []treeSolver{d.pairSolver(t.Context(), limit), d.beamSolver(t.Context(), limit, math.MaxInt32)} {
			trees := []Tree{d.balancedTree(), d.balancedTree()}
			values[i] = solve(trees, costs)
			require.NoError(t, d.code(trees...).Validate())
			require.InDelta(t, d.value(trees[1], costs), values[i][1], proofGap)
		}
		require.InDeltaSlice(t, values[0], values[1], proofGap, "%v, limit %d", weights, limit)
	}
}
