package values

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/internal/word"
)

func TestValuesMatchReference(t *testing.T) {
	var ranker ranker
	simdtest.Guarded(t, 200, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := header{Numbers: method.Numbers{ElementSize: datagen.Pick(r, 4, 8), BigEndian: r.IntN(2) == 0}}
		size, spread, floats := h.ElementSize, 1<<r.IntN(12), r.IntN(2) == 0
		numbers := make([]int, 1+r.IntN(2<<r.IntN(13)))
		for i := range numbers {
			numbers[i] = r.IntN(spread) - spread/2
		}
		sorted := slices.Compact(slices.Sorted(slices.Values(numbers)))
		h.distinct = len(sorted)
		element := func(n int) uint64 {
			if floats {
				return datagen.FloatBits(float64(n)/7, size)
			}
			return uint64(n * 1001)
		}
		var data, wantTable, wantRanks []byte
		for _, n := range sorted {
			wantTable = word.Append(wantTable, element(n), size)
		}
		for _, n := range numbers {
			rank, _ := slices.BinarySearch(sorted, n)
			data, wantRanks = word.Append(data, element(n), size), word.Append(wantRanks, uint64(rank), h.rankSize())
		}
		if h.BigEndian {
			data = datagen.BigEndian(data, size)
		}

		elements, indexes, table := hold(0, data), hold(1, make([]byte, 2*len(numbers))), hold(2, make([]byte, len(wantTable)))
		require.Zero(t, ranker.index(indexes, elements, size, h.distinct-1))
		require.Equal(t, h.distinct, ranker.index(indexes, elements, size, h.distinct))
		ranks := ranker.rank(table, indexes, h)
		require.True(t, bytes.Equal(wantTable, table) && bytes.Equal(wantRanks, ranks), "split %+v", h)

		tail := elements[len(elements)-len(ranks):]
		copy(tail, ranks)
		require.True(t, merge(elements, table, h) && bytes.Equal(data, elements), "merge %+v", h)
		if h.distinct != 256 {
			copy(tail, ranks)
			copy(tail[r.IntN(len(numbers))*h.rankSize():], word.Append(nil, uint64(h.distinct), h.rankSize()))
			require.False(t, merge(elements, table, h), "a rank past the table")
		}
	})
}

func TestCollidingValuesAreGivenUp(t *testing.T) {
	const count = 1000
	var data []byte
	for value := uint64(0); len(data) < 8*count; value++ {
		if hashValue(value)>>(64-11) == 0 {
			data = word.Append(data, value, 8)
		}
	}
	assert.Zero(t, new(ranker).index(make([]byte, 2*count), data, 8, count))
}
