// Package simdtest repeats a test with each family of kernels, and times kernels.
package simdtest

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/simd"
)

// Each runs test with the Go twins, and then with every family of kernels that this CPU has.
func Each(t *testing.T, test func(t *testing.T)) {
	families := []struct {
		name string
		flag *bool
		has  bool
	}{{"avx2", &simd.AVX2, simd.AVX2}, {"avx512", &simd.AVX512, simd.AVX512}, {"neon", &simd.NEON, simd.NEON}}
	for _, f := range families {
		*f.flag = false
		defer func() { *f.flag = f.has }()
	}
	t.Run("go", test)
	for _, f := range families {
		if f.has {
			*f.flag = true
			t.Run(f.name, test)
		}
	}
}

// Guarded runs check many times with each family of kernels. hold puts a copy of data against a
// guard page of region 0, 1 or 2, each of which has 128 KiB.
func Guarded(t *testing.T, rounds int, check func(t *testing.T, r datagen.Source, hold func(region int, data []byte) []byte)) {
	Each(t, func(t *testing.T) {
		const size = 128 << 10
		regions := [...]guardpage.Region{guardpage.New(t, size), guardpage.New(t, size), guardpage.New(t, size)}
		r := datagen.New(5)
		for i := range rounds {
			check(t, r, func(region int, data []byte) []byte { return regions[region].Hold(data, i%2 == 0) })
		}
	})
}

// Agree requires that run returns the same bytes with each family of kernels as with the Go twins.
func Agree(t *testing.T, run func(t *testing.T) []byte) {
	var want []byte
	Each(t, func(t *testing.T) {
		got := run(t)
		if want == nil {
			want = bytes.Clone(got)
		}
		require.True(t, bytes.Equal(want, got))
	})
}

// Time runs one case of a BenchmarkKernel, in the form that bench/kernels reads. A call of kernel takes size bytes.
func Time(b *testing.B, name string, size int, kernel func()) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			kernel()
		}
		b.ReportMetric(float64(size), "bytes/op")
	})
}
