package filter

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
)

func TestKernelsStayInsideTheirSlices(t *testing.T) { withEachKernel(t, checkBetweenGuardPages) }

func checkBetweenGuardPages(t *testing.T) {
	a, b, c := guardpage.New(t, 128<<10), guardpage.New(t, 128<<10), guardpage.New(t, 128<<10)
	r, layouts := datagen.New(3), allLayouts()
	for i := range 3000 {
		atEnd := i%2 == 0
		data := r.AnySkew(24 * (1 + r.IntN(2<<r.IntN(9))))
		n := len(data) - r.IntN(2)*r.IntN(24)
		others, mask := b.Hold(make([]byte, n), atEnd), c.Hold(make([]byte, MaskSize(n)), atEnd)
		count := SplitSparse(others, mask, a.Hold(data[:n], atEnd), 0)
		copy(others[n-count:], others[:count])
		require.True(t, MergeSparse(others, mask, count, 0))
		require.True(t, bytes.Equal(data[:n], others))

		l := datagen.Pick(r, layouts...)
		elements, planes := a.Hold(data, atEnd), b.Hold(data, atEnd)
		SplitPlanes(planes, elements, l)
		clear(elements)
		MergePlanes(elements, planes, l)
		require.True(t, bytes.Equal(data, elements))
	}
}
