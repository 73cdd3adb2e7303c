package shuffle

import (
	"bytes"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

func checkSparse(t *testing.T, data []byte, value byte) {
	var wantOthers []byte
	wantMask := make([]byte, MaskSize(len(data)))
	for i, b := range data {
		if b != value {
			wantOthers = append(wantOthers, b)
			wantMask[i/8] |= 1 << (i % 8)
		}
	}

	inPlace := slices.Clone(data)
	for _, c := range [][2][]byte{{make([]byte, len(data)), data}, {inPlace, inPlace}} {
		others, mask := c[0], bytes.Repeat([]byte{0xff}, len(wantMask))
		count := SplitSparse(others, mask, c[1], value)
		require.True(t, bytes.Equal(wantOthers, others[:count]) && bytes.Equal(wantMask, mask), "split of %d bytes", len(data))

		copy(others[len(others)-count:], wantOthers)
		require.True(t, MergeSparse(others, mask, count, value))
		require.True(t, bytes.Equal(data, others), "merge of %d bytes", len(data))
	}
}

func TestSparseMatchesReference(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r := datagen.New(3)
		for _, percent := range []int{0, 10, 50, 99, 100} {
			for n := range 200 {
				value := byte(r.Uint32())
				checkSparse(t, r.Sparse(n, value, percent), value)
			}
			checkSparse(t, r.Sparse(140_001, 0x80, percent), 0x80)
		}
	})
}

func TestMergeSparseRefusesWrongMasks(t *testing.T) {
	for name, mask := range map[string][]byte{
		"too few marks":     {0b1, 0},
		"too many marks":    {0b11, 0b1},
		"mark past the end": {0b1, 0b100},
	} {
		data := []byte("0123456789")
		assert.False(t, MergeSparse(data, mask, 2, 'x'), name)
		assert.Equal(t, "0123456789", string(data), name)
	}
}

func TestOnesCount(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r, region := datagen.New(1), guardpage.New(t, 256<<10)
		for i := range 200 {
			mask, want := r.Noise(r.IntN(2<<r.IntN(18))), 0
			for _, b := range mask {
				want += bits.OnesCount8(b)
			}
			require.Equal(t, want, onesCount(region.Hold(mask, i%2 == 0)))
		}
	})
}

// checkGuarded splits and merges data between guard pages.
func checkGuarded(t *testing.T, data []byte, hold func(int, []byte) []byte) {
	n := len(data)
	others, mask := hold(1, make([]byte, n)), hold(2, make([]byte, MaskSize(n)))
	count := SplitSparse(others, mask, hold(0, data), 0)
	copy(others[n-count:], others[:count])
	require.True(t, MergeSparse(others, mask, count, 0))
	require.True(t, bytes.Equal(data, others))
}

func TestSparseStaysInsideItsSlices(t *testing.T) {
	simdtest.Guarded(t, 3000, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		checkGuarded(t, r.AnySkew(1+r.IntN(48<<r.IntN(9))), hold)
	})
}

func FuzzKernels(f *testing.F) {
	f.Add([]byte("\x00\x01\x00\x00\xff\x80\x7f\x00\x00\x00\x03"), uint8(40))
	regions := [...]guardpage.Region{guardpage.New(f, 16<<10), guardpage.New(f, 16<<10), guardpage.New(f, 16<<10)}
	f.Fuzz(func(t *testing.T, data []byte, repeats uint8) {
		data = append(bytes.Repeat(data[:min(len(data), 300)], 1+int(repeats%32)), 0)
		simdtest.Each(t, func(t *testing.T) {
			checkSparse(t, data, data[0])
			checkGuarded(t, data, func(i int, p []byte) []byte { return regions[i].Hold(p, repeats < 128) })
		})
	})
}
