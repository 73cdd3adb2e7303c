package lz

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

// repeatedBytes runs a Finder over a group in pieces, checks each repeat, and returns their
// total length.
func repeatedBytes(t *testing.T, group []byte, piece int) (total int) {
	var f Finder
	for start := 0; start < len(group); start += piece {
		covered := uint32(start)
		for _, m := range f.Find(nil, group[:min(start+piece, len(group))], start, AnchorSpacing) {
			require.GreaterOrEqual(t, m.Start, covered)
			require.GreaterOrEqual(t, m.End, m.Start+KeySize)
			require.True(t, bytes.Equal(group[m.Start:m.End], group[m.Start-m.Distance:m.End-m.Distance]))
			covered, total = m.End, total+int(m.End-m.Start)
		}
	}
	return total
}

func TestFinderFindsCopiesAtAnyDistanceAndEntropy(t *testing.T) {
	s := datagen.New(1)
	const size, gap = 50_000, 1 << 20
	for name, copied := range map[string][]byte{"noise": s.Noise(size), "DNA": s.Skewed(size, []byte("ACGT"), 30), "text": s.Text(size)} {
		// The table grows several times between the copies.
		first := slices.Concat(copied, s.Noise(gap))
		found := repeatedBytes(t, slices.Concat(first, copied), 20_000) - repeatedBytes(t, first, 20_000)
		assert.InEpsilon(t, size, found, 0.02, name)
	}
	assert.Zero(t, repeatedBytes(t, s.Noise(gap), gap))
}

func TestFinderFallsInStepWithNoPeriod(t *testing.T) {
	s := datagen.New(2)
	for _, period := range []int{1000, 1024, 2048, 4096} {
		var group []byte
		for len(group) < 200_000 {
			group = append(group, bytes.Repeat(s.Noise(period), 2)...)
		}
		assert.InEpsilon(t, len(group)/2, repeatedBytes(t, group, len(group)), 0.03, period)
	}
}

func TestListHasEveryMarkedPosition(t *testing.T) {
	s, f := datagen.New(1), new(Finder)
	for _, percent := range []int{0, 1, 5, 50, 100} {
		marks, want := make([]uint64, markWords), []uint16{}
		for at := range markWords * markBits {
			if s.IntN(100) < percent {
				marks[at/markBits] |= 1 << (at % markBits)
				want = append(want, uint16(at))
			}
		}
		assert.Equal(t, want, f.list(marks))
	}
}

func TestMatchStartGoesBackAsFarAsItMay(t *testing.T) {
	s, region := datagen.New(1), guardpage.New(t, 4<<10)
	for range 2000 {
		src := region.Hold(s.Sparse(100, 0, 97), false)
		at := 1 + s.IntN(len(src))
		distance, first, want := 1+s.IntN(at), s.IntN(at+1), at
		for want > max(first, distance) && src[want-1] == src[want-1-distance] {
			want--
		}
		require.Equal(t, want, windowOf(src).matchStart(at, distance, first))
	}
}

func TestFinderStaysInsideItsGroupOnEveryKernel(t *testing.T) {
	region := guardpage.New(t, 8<<10)
	src := datagen.New(3).Repeats(8<<10, 2000)
	for n := 0; n <= len(src); n += 1 + n/100 {
		var results [][]Match
		simdtest.Each(t, func(t *testing.T) {
			for _, atEnd := range []bool{false, true} {
				results = append(results, new(Finder).Find(nil, region.Hold(src[:n], atEnd), 0, AnchorSpacing<<(n%2)))
				require.Equal(t, results[0], results[len(results)-1])
			}
		})
	}
}
