package model

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

func TestCountsAdd(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r, region := datagen.New(1), guardpage.New(t, 128<<10)
		var got, want Counts
		for i := range 600 {
			data := r.AnySkew(r.IntN(2 << r.IntN(17)))
			shift := byte(r.Uint32())
			for j := range data {
				data[j] += shift
				want[data[j]]++
			}
			got.Add(region.Hold(data, i%2 == 0))
			require.True(t, want == got, "after %d bytes", len(data))
		}
	})
}

func BenchmarkCountsAdd(b *testing.B) {
	const size = 128 << 10
	r := datagen.New(1)
	for _, c := range []struct {
		name string
		data []byte
	}{{"noise", r.Noise(size)}, {"text", r.Text(size)}, {"scores", r.Scores(size, 4)}} {
		for _, n := range []int{256, 4 << 10, size} {
			b.Run(fmt.Sprintf("%s/%d", c.name, n), func(b *testing.B) {
				b.SetBytes(int64(n))
				var counts Counts
				for b.Loop() {
					counts.Add(c.data[:n])
				}
			})
		}
	}
}
