package filter

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
)

// guards is memory for some data, its parts and its mask.
type guards [3]guardpage.Region

func newGuards(t testing.TB) (g guards) {
	for i := range g {
		g[i] = guardpage.New(t, 128<<10)
	}
	return g
}

func TestKernelsStayInsideTheirSlices(t *testing.T) {
	g, layouts := newGuards(t), allLayouts()
	withEachKernel(t, func(t *testing.T) {
		r := datagen.New(3)
		for range 3000 {
			g.check(t, r, r.AnySkew(24*(1+r.IntN(2<<r.IntN(9)))), datagen.Pick(r, layouts...))
		}
	})
}

// check splits and merges data, whose length is a multiple of 24 and so of every element size.
func (g guards) check(t *testing.T, r datagen.Source, data []byte, l format.Layout) {
	a, b, c, atEnd := g[0], g[1], g[2], r.IntN(2) == 0
	n := len(data) - r.IntN(2)*r.IntN(24)
	others, mask := b.Hold(make([]byte, n), atEnd), c.Hold(make([]byte, MaskSize(n)), atEnd)
	count := SplitSparse(others, mask, a.Hold(data[:n], atEnd), 0)
	copy(others[n-count:], others[:count])
	require.True(t, MergeSparse(others, mask, count, 0))
	require.True(t, bytes.Equal(data[:n], others))

	elements, planes := a.Hold(data, atEnd), b.Hold(data, atEnd)
	SplitPlanes(planes, elements, l)
	clear(elements)
	MergePlanes(elements, planes, l)
	require.True(t, bytes.Equal(data, elements))
}
