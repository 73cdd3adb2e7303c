package lz

import (
	"bytes"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

func TestEveryParserRoundTripsOnEveryKernel(t *testing.T) {
	for kind, src := range inputs(70000) {
		for name, e := range efforts {
			var first *Arrays
			simdtest.Each(t, func(t *testing.T) {
				a := parse(src, e)
				require.True(t, bytes.Equal(src, expand(*a, len(src))), "%s, %s", kind, name)
				if first == nil {
					first = a
				}
				require.True(t, assert.ObjectsAreEqual(first, a), "%s, %s", kind, name)
			})
		}
	}
}

func TestEveryShortLengthRoundTrips(t *testing.T) {
	var p Parser
	var a Arrays
	kinds := inputs(200)
	simdtest.Each(t, func(t *testing.T) {
		for _, kind := range []string{"zeros", "periods", "mixed"} {
			for n := 1; n <= len(kinds[kind]); n++ {
				for _, name := range slices.Sorted(maps.Keys(efforts)) { // p carries over, so fix the order
					e := efforts[name]
					p.parseAll(&a, kinds[kind][:n], e)
					require.Equal(t, kinds[kind][:n], expand(a, n), "%d of %s, %s", n, kind, name)
					require.Equal(t, parse(kinds[kind][:n], e).size(), a.size(), "after reuse")
				}
			}
		}
	})
}

func TestFindsTheFarthestMatch(t *testing.T) {
	const size, repeated = 16 << 20, 1000
	src := make([]byte, size)
	copy(src, datagen.New(1).Noise(repeated))
	copy(src[size-repeated:], src)
	for name, e := range efforts {
		a := parse(src, e)
		assert.Less(t, a.size(), repeated+100, name)
		require.True(t, bytes.Equal(src, expand(*a, size)), name)
	}
}

func TestHarderSearchesFindMore(t *testing.T) {
	src, previous := datagen.New(1).Log(300<<10), 1<<30
	for _, name := range []string{"hasty", "greedy", "optimal"} {
		size := parse(src, efforts[name]).size()
		assert.Less(t, size, previous, name)
		previous = size
	}
}

func TestAlignedDistancesSaveTheirLowBits(t *testing.T) {
	s := datagen.New(1)
	pool := s.Noise(8 * 300)
	var src []byte
	for range 20000 {
		src = append(src, pool[8*s.IntN(300):][:8]...)
	}
	a := parse(src, &Default)
	eights := 0
	for _, symbol := range a.Distances {
		eights += oneIf(symbol >= repeats+2*buckets)
	}
	assert.Greater(t, eights, len(a.Distances)*9/10)
}

func TestPiecesRoundTrip(t *testing.T) {
	var p Parser
	var a Arrays
	for kind, src := range inputs(20000) {
		for name, e := range efforts {
			s := datagen.New(uint64(len(kind) * len(name)))
			p.Reset(e, s.IntN(100))
			got, packed, expanded := make([]byte, len(src)), FirstRecent, FirstRecent
			for start, end := 0, 0; start < len(src); start = end {
				end = min(start+1+s.IntN(1<<s.IntN(12)), len(src))
				if s.IntN(8) == 0 {
					copy(got[start:end], src[start:]) // a gap
					continue
				}
				packed = Pack(&a, src[:end], start, p.Parse(nil, src[:end], start, nil, s.IntN(33)), packed)
				held := a
				held.Literals = got[end-len(a.Literals) : end]
				copy(held.Literals, a.Literals)
				require.True(t, Expand(got[:end], start, &held, &expanded), "%s, %s", kind, name)
			}
			require.True(t, bytes.Equal(src, got), "%s, %s", kind, name)
		}
	}
}

func TestFarMatchesAreUsedInNoise(t *testing.T) {
	const half = 300 << 10
	src := bytes.Repeat(datagen.New(1).Noise(half), 2)
	far := []Match{{half, 2 * half, half}}
	for name, e := range efforts {
		var p Parser
		p.Reset(e, len(src))
		assert.Equal(t, far, p.Parse(nil, src, half, far, 32), name)
	}
}
