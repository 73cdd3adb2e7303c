package model

import (
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = 64 << 10
	text := datagen.New(1).Text(size)
	var counts Counts
	simdtest.Time(b, "count_bytes", size, func() { counts.Add(text) })
}
