package decimals

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = 4 << 10
	for _, n := range method.NumberSizes {
		floats := datagen.New(1).Walk(size, n, 100, func(hundredths int) uint64 {
			if n == 4 {
				return uint64(math.Float32bits(float32(float64(hundredths) / 100)))
			}
			return math.Float64bits(float64(hundredths) / 100)
		})
		h, integers, data := header{Numbers: method.Numbers{ElementSize: n}, places: 2}, make([]byte, size), make([]byte, size)
		restore := func() {
			copy(data, integers)
			merge(data, nil, h)
		}
		_, ok := split(integers, nil, floats, h)
		require.True(b, ok)
		restore()
		require.Equal(b, floats, data)
		simdtest.Time(b, fmt.Sprintf("decimals,split,%d_bytes", n), size, func() { split(integers, nil, floats, h) })
		simdtest.Time(b, fmt.Sprintf("decimals,merge,%d_bytes", n), size, restore)
	}
}
