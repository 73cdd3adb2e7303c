//go:build !purego

package compact

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/simd"
)

// The start of some data is the dictionary, its middle the history, and its end the block.
func TestKernelAgreesWithGoBetweenGuardPages(t *testing.T) {
	if !simd.AVX2 {
		t.Skip("this CPU cannot run the kernel")
	}
	defer func() { simd.AVX2 = true }()
	const size = 8 << 10
	dictionaries, groups, streams := guardpage.New(t, size), guardpage.New(t, size), guardpage.New(t, 2*size)
	r, g := rand.New(rand.NewPCG(9, 10)), datagen.New(4)
	for range 400 {
		n := 2 + r.IntN(1<<(5+r.IntN(8)))
		data := datagen.Pick(g, g.Text(n), g.JSON(n), g.Repeats(n, 1+r.IntN(n)), skewed(r, n, 0.8))
		start, trees := r.IntN(n), 1+r.IntN(maxTrees)
		split, atEnd := r.IntN(start+1), r.IntN(2) == 0
		content := newLink(t, trees).send(data, start, false)
		for damage := range 8 {
			decode := func(kernel bool) ([]byte, lz.Recent, error) {
				simd.AVX2 = kernel
				group, recent := groups.Hold(slices.Concat(data[split:start], make([]byte, n-start)), atEnd), lz.FirstRecent
				src := streams.Hold(append(slices.Clip(content), make([]byte, padding)...), atEnd)[:len(content)]
				err := new(Decoder).Decode(dictionaries.Hold(data[:split], atEnd), group, start-split, src, &recent)
				return bytes.Clone(group), recent, err
			}
			want, wantRecent, wantErr := decode(false)
			got, recent, err := decode(true)
			require.Equal(t, wantErr, err)
			if damage == 0 {
				require.NoError(t, err)
				require.Equal(t, data[split:], got)
			}
			if err == nil {
				require.Equal(t, want, got)
				require.Equal(t, wantRecent, recent)
			}
			content[r.IntN(len(content))] ^= 1 << r.IntN(8)
		}
	}
}
