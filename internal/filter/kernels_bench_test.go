package filter

import (
	"fmt"
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = chunkSize
	run := func(name string, kernel func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel()
			}
			b.ReportMetric(size, "bytes/op")
		})
	}
	src, other := datagen.New(1).Sparse(size, 0, 70), datagen.New(2).Noise(size)
	dst, mask := make([]byte, size), make([]byte, MaskSize(size))
	count := SplitSparse(dst, mask, src, 0)
	run("sparse,split", func() { SplitSparse(dst, mask, src, 0) })
	run("sparse,merge", func() { MergeSparse(dst, mask, count, 0) })

	for _, n := range []int{2, 3, 4, 8} {
		run(fmt.Sprintf("scatter,%d_bytes", n), func() { scatter(dst, size/n, src, n) })
		run(fmt.Sprintf("gather,%d_bytes", n), func() { gather(dst, src, size/n, n) })
	}
	run("columns,4_bytes", func() {
		for column := range 3 {
			CopyStrided(dst[4*column:], 12, src[column*size/3:], 4, 4, size/12)
		}
	})
	var h history
	run("difference", func() { difference(dst, src, other, 2, true) })
	run("running_sum,1_byte", func() { accumulate(dst, &h, 1, 1, false) })
	run("running_sum,4_bytes", func() { accumulate(dst, &h, 4, 4, true) })
	run("add_rows", func() { addElements(dst, other, 2, false) })
	run("rotate", func() { rotate(dst, src, 2, false) })
	run("swap_bytes", func() { swapBytes(dst, src, 4) })
	sums := make([]uint16, ShiftGroup)
	run("bit_distances", func() { AddDistances(sums, src[:size/ShiftGroup], other) })
}
