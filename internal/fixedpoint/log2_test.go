package fixedpoint

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLog2IsAsCloseAsPromised(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		x := max(r.Uint64()>>r.IntN(64), 1)
		require.InDelta(t, math.Log2(float64(x)), math.Ldexp(float64(Log2(x)), -Bits), 0x1p-18, x)
	}
	for exponent := range 64 {
		require.EqualValues(t, exponent<<Bits, Log2(1<<exponent))
	}
}
