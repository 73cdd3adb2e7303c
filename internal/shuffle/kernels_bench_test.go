package shuffle

import (
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = 3 << 10
	src, dst, mask := datagen.New(1).Sparse(size, 0, 70), make([]byte, size), make([]byte, MaskSize(size))
	count := SplitSparse(dst, mask, src, 0)
	simdtest.Time(b, "sparse,split", size, func() { SplitSparse(dst, mask, src, 0) })
	simdtest.Time(b, "sparse,merge", size, func() { MergeSparse(dst, mask, count, 0) })
	simdtest.Time(b, "sparse,count_a_mask", len(mask), func() { onesCount(mask) })
	simdtest.Time(b, "columns,4_bytes", size, func() {
		for column := range 3 {
			CopyStrided(dst[4*column:], 12, src[column*size/3:], 4, 4, size/12)
		}
	})
}
