package cost

import (
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = 3 << 10
	text, sums := datagen.New(1).Text(size), make([]uint16, ShiftGroup)
	simdtest.Time(b, "bit_distances", size, func() { AddDistances(sums, text[:size/ShiftGroup], text) })
	simdtest.Time(b, "entropy_of_a_sample", size, func() { Summarize(text) })
}
