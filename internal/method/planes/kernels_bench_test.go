package planes

import (
	"fmt"
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = chunkSize
	run := func(name string, kernel func()) { simdtest.Time(b, "planes,"+name, size, kernel) }
	src, other, dst := datagen.New(1).Noise(size), datagen.New(2).Noise(size), make([]byte, size)
	for _, n := range []int{2, 3, 4, 8} {
		run(fmt.Sprintf("scatter,%d_bytes", n), func() { scatter(dst, size/n, src, n) })
		run(fmt.Sprintf("gather,%d_bytes", n), func() { gather(dst, src, size/n, n) })
	}
	var h history
	run("difference,2_bytes", func() { difference(dst, src, other, 2, true) })
	run("difference,3_bytes", func() { difference(dst, src, other, 3, true) })
	run("running_sum,1_byte", func() { accumulate(dst, &h, 1, 1, false) })
	run("running_sum,3_bytes", func() { accumulate(dst, &h, 3, 3, true) })
	run("running_sum,4_bytes", func() { accumulate(dst, &h, 4, 4, true) })
	run("add_rows", func() { addElements(dst, other, 2, false) })
	run("rotate", func() { rotate(dst, src, 2, false) })
	run("swap_bytes", func() { SwapBytes(dst, src, 4) })
}
