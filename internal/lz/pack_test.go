package lz

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// Neither Pack nor unpack looks at what a match copies, so these matches need not be true.
func TestEveryLengthAndDistanceIsPackedAndUnpacked(t *testing.T) {
	s := datagen.New(1)
	group := s.Noise(1 << 20)
	for _, unit := range []int{1, 4, 8} {
		var matches []Match
		var want sequences
		at := 0
		for i := range unpacked {
			count, length := s.IntN(1<<s.IntN(10)), MinMatch+s.IntN(1<<s.IntN(10))
			distance := uint32(max(s.IntN(16<<20>>s.IntN(24))/unit, 1) * unit)
			if i > 3 && s.IntN(4) == 0 {
				distance = want.distances[i-1-s.IntN(4)]
			}
			if i == 100 {
				count, length = 70000, 20000
			}
			matches = append(matches, Match{uint32(at + count), uint32(at + count + length), distance})
			want.sizes[i], want.distances[i], at = size{uint32(count), uint32(length)}, distance, at+count+length
		}
		var first *Arrays
		simdtest.Each(t, func(t *testing.T) {
			a := new(Arrays)
			recent := Pack(a, group[:at], 0, matches, FirstRecent)
			if first == nil {
				first = a
			}
			require.Equal(t, first, a)
			var got sequences
			u := unpacker{lengths: slices.Clip(a.Lengths), extra: slices.Clip(a.Extra), recent: FirstRecent}
			u.unpack(&got, a.Tokens, a.Distances)
			require.Equal(t, want, got)
			require.Equal(t, recent, u.recent)
		})
	}
}
