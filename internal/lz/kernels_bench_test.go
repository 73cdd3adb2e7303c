package lz

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

// BenchmarkKernel is what bench/kernels runs, with assembly and without.
func BenchmarkKernel(b *testing.B) {
	const size = 64 << 10
	src := datagen.New(1).Log(size)
	for _, name := range []string{"hasty", "greedy"} {
		b.Run("matches,search,"+name, func(b *testing.B) {
			var p Parser
			var matches []Match
			for b.Loop() {
				p.Reset(efforts[name], size)
				matches = p.Parse(matches[:0], src, 0, nil, 20)
			}
			b.ReportMetric(size, "bytes/op")
		})
	}
	b.Run("matches,copy", func(b *testing.B) {
		a := *parse(src, &Default)
		a.Lengths, a.Extra = slices.Grow(a.Lengths, 8), slices.Grow(a.Extra, 8)
		data, literals := make([]byte, size), a.Literals
		a.Literals = data[size-len(literals):]
		ok := false
		for b.Loop() {
			copy(a.Literals, literals)
			ok = expandAll(data, &a)
		}
		b.ReportMetric(size, "bytes/op")
		require.True(b, ok)
	})
}
