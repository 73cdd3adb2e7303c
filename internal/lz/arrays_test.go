package lz

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDistanceSymbolsCoverEveryDistanceOnce(t *testing.T) {
	for family, shift := range familyShifts {
		next := uint32(1)
		for bucket, r := range distanceRanges[repeats+family*buckets:][:buckets] {
			require.Equal(t, next<<shift, r.base)
			for _, units := range []uint32{next, next + 1<<r.width - 1} {
				got, width := bucketOf(units)
				require.Equal(t, [2]uint32{uint32(bucket), uint32(r.width)}, [2]uint32{got, width})
			}
			next += 1 << r.width
		}
		assert.EqualValues(t, farDistance, next)
	}
	next := uint32(farDistance)
	for i, r := range distanceRanges[firstFarSymbol:] {
		require.Equal(t, next, r.base)
		for _, distance := range []uint32{next, next + 1<<r.width - 1} {
			symbol, width := symbolOf(distance)
			require.Equal(t, [2]uint32{uint32(firstFarSymbol + i), uint32(r.width)}, [2]uint32{symbol, width})
		}
		next += 1 << r.width
	}
	assert.EqualValues(t, 16<<20, next)
}
