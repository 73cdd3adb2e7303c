package filter

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
)

func TestOnesCount(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		r, region := datagen.New(1), guardpage.New(t, 256<<10)
		for i := range 200 {
			mask, want := r.Noise(r.IntN(2<<r.IntN(18))), 0
			for _, b := range mask {
				want += bits.OnesCount8(b)
			}
			require.Equal(t, want, onesCount(region.Hold(mask, i%2 == 0)))
		}
	})
}
