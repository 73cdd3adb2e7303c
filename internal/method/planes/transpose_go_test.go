package planes

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// A vector kernel may leave its twin any number of elements, or none. The slices have no
// spare capacity, which would hide a slice expression that reaches too far.
func TestTransposesOfEveryShortLength(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r := datagen.New(1)
		for _, size := range []int{2, 3, 4, 8} {
			for count := range 100 {
				elements := slices.Clip(r.Noise(count * size))
				want, got := make([]byte, len(elements)), make([]byte, len(elements))
				for i, b := range elements {
					want[i%size*count+i/size] = b
				}
				scatter(got, count, elements, size)
				require.Equal(t, want, got, "scatter %d elements of %d bytes", count, size)
				gather(got, want, count, size)
				require.Equal(t, string(elements), string(got), "gather %d elements of %d bytes", count, size)
			}
		}
	})
}
