package filter

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
)

// withGuards runs check many times with each family of kernels. hold puts a copy of data
// against a guard page of region 0, 1 or 2.
func withGuards(t *testing.T, rounds int, check func(t *testing.T, r datagen.Source, hold func(region int, data []byte) []byte)) {
	withEachKernel(t, func(t *testing.T) {
		const size = 128 << 10
		a, b, c := guardpage.New(t, size), guardpage.New(t, size), guardpage.New(t, size)
		regions := [...]func([]byte, bool) []byte{a.Hold, b.Hold, c.Hold}
		r := datagen.New(5)
		for i := range rounds {
			check(t, r, func(region int, data []byte) []byte { return regions[region](data, i%2 == 0) })
		}
	})
}

func TestColumnsMatchReference(t *testing.T) {
	withGuards(t, 300, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := format.ColumnsHeader{RecordSize: 2 + r.IntN(2<<r.IntN(8)-1)}
		for end := 0; end < h.RecordSize; {
			end = min(end+min(datagen.Pick(r, 1, 2, 3, 4, 8, 1+r.IntN(17), 1+r.IntN(80)), h.RecordSize/2), h.RecordSize)
			h.EndColumn(end)
		}
		data := r.Noise(h.RecordSize * (1 + r.IntN(min(2<<r.IntN(12), 50000/h.RecordSize))))
		var want []byte
		for start, width := range h.All() {
			for record := range slices.Chunk(data, h.RecordSize) {
				want = append(want, record[start:start+width]...)
			}
		}
		records, columns := hold(0, data), hold(1, make([]byte, len(data)))
		SplitColumns(columns, records, &h)
		require.True(t, bytes.Equal(want, columns), "split %+v", h)
		clear(records)
		MergeColumns(records, columns, &h)
		require.True(t, bytes.Equal(data, records), "merge %+v", h)
	})
}

func appendElement(dst []byte, x uint64, size int) []byte {
	return binary.LittleEndian.AppendUint64(dst, x)[:len(dst)+size]
}

func floatBits(x float64, size int) uint64 {
	if size == 4 {
		return uint64(math.Float32bits(float32(x)))
	}
	return math.Float64bits(x)
}

func randomNumbers(r datagen.Source) format.Numbers {
	return format.Numbers{ElementSize: datagen.Pick(r, 4, 8), BigEndian: r.IntN(2) == 0}
}

func inOrder(data []byte, n format.Numbers) []byte {
	if n.BigEndian {
		return datagen.BigEndian(data, n.ElementSize)
	}
	return data
}

func TestDecimalsMatchReference(t *testing.T) {
	withGuards(t, 400, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := format.DecimalsHeader{Numbers: randomNumbers(r), Places: r.IntN(format.MaxPlaces + 1)}
		size, rarity := h.ElementSize, 1<<r.IntN(12)
		var data, wantIntegers, wantExceptions []byte
		for range 1 + r.IntN(2<<r.IntN(12)) {
			integer := (r.Int64() - math.MaxInt64/2) >> (64 - 5*size + r.IntN(5*size))
			float := floatBits(float64(integer)/math.Pow10(h.Places), size)
			if r.IntN(rarity) == 0 {
				float = floatBits(datagen.Pick(r, math.NaN(), math.Inf(-1), math.Copysign(0, -1), 1e30, 1e-30), size)
				integer, wantExceptions = -1<<(8*size-1), appendElement(wantExceptions, float, size)
			}
			data, wantIntegers = appendElement(data, float, size), appendElement(wantIntegers, uint64(integer), size)
		}
		data = inOrder(data, h.Numbers)

		integers := hold(1, make([]byte, len(data)))
		exceptions, ok := SplitDecimals(integers, hold(2, make([]byte, len(wantExceptions)))[:0], hold(0, data), h)
		require.True(t, ok && bytes.Equal(wantIntegers, integers) && bytes.Equal(wantExceptions, exceptions), "split %+v", h)
		require.True(t, MergeDecimals(integers, exceptions, h) && bytes.Equal(data, integers), "merge %+v", h)

		assert.False(t, MergeDecimals(hold(1, wantIntegers), append(wantExceptions, data[:size]...), h), "an exception left over")
		if n := len(exceptions) - size; n >= 0 {
			assert.False(t, MergeDecimals(hold(1, wantIntegers), exceptions[:n], h), "an exception missing")
			_, ok = SplitDecimals(integers, make([]byte, 0, n), data, h)
			assert.False(t, ok)
		}
	})
}

// A decoder meets integers of any size, and an encoder floats of any bits.
func TestDecimalsTakeAnyBits(t *testing.T) {
	withGuards(t, 200, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := format.DecimalsHeader{Numbers: format.Numbers{ElementSize: datagen.Pick(r, 4, 8)}, Places: r.IntN(format.MaxPlaces + 1)}
		size := h.ElementSize
		var integers, floats []byte
		for range 200 {
			integer := max(int64(r.Uint64())>>(64-8*size+r.IntN(2)*r.IntN(8*size)), 1-1<<(8*size-1))
			integers = appendElement(integers, uint64(integer), size)
			floats = appendElement(floats, floatBits(float64(integer)/math.Pow10(h.Places), size), size)
		}
		data := hold(0, integers)
		require.True(t, MergeDecimals(data, nil, h) && bytes.Equal(floats, data))

		floats = append(floats, r.Noise(50*size)...)
		data = hold(0, floats)
		exceptions, ok := SplitDecimals(data, make([]byte, 0, len(floats)), floats, h)
		for at := 0; at < len(floats); at += size {
			alone := make([]byte, size)
			SplitDecimals(alone, make([]byte, 0, size), floats[at:at+size], h)
			require.Equal(t, alone, data[at:at+size], "a vector kernel and its twin")
		}
		require.True(t, ok && MergeDecimals(data, exceptions, h) && bytes.Equal(floats, data))
	})
}

func TestDecimalPlaces(t *testing.T) {
	for _, size := range []int{4, 8} {
		for x, want := range map[float64]int{0: 0, 1200: 0, -99: 0, 0.1: 1, -273.15: 2, 1.0625: 4, 3e-9: 9, math.Pi: -1, 1e30: -1, math.Inf(1): -1} {
			places, ok := DecimalPlaces(floatBits(x, size), size)
			if !ok {
				places = -1
			}
			assert.Equal(t, want, places, "%v in %d bytes", x, size)
		}
	}
}

func TestValuesMatchReference(t *testing.T) {
	var ranker Ranker
	withGuards(t, 200, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := format.ValuesHeader{Numbers: randomNumbers(r)}
		size, spread, floats := h.ElementSize, 1<<r.IntN(12), r.IntN(2) == 0
		numbers := make([]int, 1+r.IntN(2<<r.IntN(13)))
		for i := range numbers {
			numbers[i] = r.IntN(spread) - spread/2
		}
		sorted := slices.Compact(slices.Sorted(slices.Values(numbers)))
		h.Distinct = len(sorted)
		element := func(n int) uint64 {
			if floats {
				return floatBits(float64(n)/7, size)
			}
			return uint64(n * 1001)
		}
		var data, wantTable, wantRanks []byte
		for _, n := range sorted {
			wantTable = appendElement(wantTable, element(n), size)
		}
		for _, n := range numbers {
			rank, _ := slices.BinarySearch(sorted, n)
			data, wantRanks = appendElement(data, element(n), size), appendElement(wantRanks, uint64(rank), h.RankSize())
		}
		data = inOrder(data, h.Numbers)

		elements, indexes, table := hold(0, data), hold(1, make([]byte, 2*len(numbers))), hold(2, make([]byte, len(wantTable)))
		require.Zero(t, ranker.Index(indexes, elements, size, h.Distinct-1))
		require.Equal(t, h.Distinct, ranker.Index(indexes, elements, size, h.Distinct))
		ranks := ranker.Rank(table, indexes, h)
		require.True(t, bytes.Equal(wantTable, table) && bytes.Equal(wantRanks, ranks), "split %+v", h)

		tail := elements[len(elements)-len(ranks):]
		copy(tail, ranks)
		require.True(t, MergeValues(elements, table, h) && bytes.Equal(data, elements), "merge %+v", h)
		if h.Distinct != 256 {
			copy(tail, ranks)
			copy(tail[r.IntN(len(numbers))*h.RankSize():], appendElement(nil, uint64(h.Distinct), h.RankSize()))
			require.False(t, MergeValues(elements, table, h), "a rank past the table")
		}
	})
}

func TestCollidingValuesAreGivenUp(t *testing.T) {
	const count = 1000
	var data []byte
	for value := uint64(0); len(data) < 8*count; value++ {
		if hashValue(value)>>(64-11) == 0 {
			data = appendElement(data, value, 8)
		}
	}
	assert.Zero(t, new(Ranker).Index(make([]byte, 2*count), data, 8, count))
}

func TestDistancesMatchReference(t *testing.T) {
	withGuards(t, 60, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		sums := make([]uint16, ShiftGroup*(1+r.IntN(4)))
		pattern := hold(0, r.Sparse(8*(1+r.IntN(50)), 0, 100*r.IntN(2)))
		text := hold(1, r.Sparse(len(sums)+len(pattern)-1, 0xff, 100*r.IntN(2)))
		want := make([]uint16, len(sums))
		for i := range sums {
			sums[i], want[i] = uint16(i), uint16(i)
			for j, b := range pattern {
				want[i] += uint16(bits.OnesCount8(b ^ text[i+j]))
			}
		}
		AddDistances(sums, pattern, text)
		require.Equal(t, want, sums)
	})
}

func TestTallyMatchesReference(t *testing.T) {
	var terms [TermCount]uint32
	for n := range terms {
		terms[n] = uint32(n*n+n) * 0x9e3779b9
	}
	withGuards(t, 300, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		sample := r.AnySkew(1 + r.IntN(2<<r.IntN(12)-1))
		var wantSum, wantTop uint32
		for value := range uint32(256) {
			count := uint32(bytes.Count(sample, []byte{byte(value)}))
			wantSum, wantTop = wantSum+terms[count], max(wantTop, count<<8|value)
		}
		sum, top := Tally(hold(0, sample), &terms)
		require.Equal(t, [2]uint32{wantSum, wantTop}, [2]uint32{sum, top})
	})
}

// FuzzArrayKernels holds every family of kernels to the results of the Go one.
func FuzzArrayKernels(f *testing.F) {
	f.Add(datagen.New(1).Decimals(400), uint8(1), uint8(28))
	f.Add(datagen.New(2).Records(400, 13), uint8(32), uint8(13))
	f.Fuzz(func(t *testing.T, data []byte, choice, width uint8) {
		data = append(data[:min(len(data), 2000):min(len(data), 2000)], make([]byte, 2*format.MaxRecordSize)...)
		data = data[:len(data)&^7]
		numbers := format.Numbers{ElementSize: 8 >> (choice >> 5 % 2), BigEndian: choice>>6%2 != 0}
		decimals := format.DecimalsHeader{Numbers: numbers, Places: int(choice%32) % (format.MaxPlaces + 1)}
		columns := format.ColumnsHeader{RecordSize: max(int(width)+1, 2)}
		for end, i := 0, 0; end < columns.RecordSize; i++ {
			end = min(end+1+int(data[i])%min(columns.RecordSize/2, 20), columns.RecordSize)
			columns.EndColumn(end)
		}
		records := data[:len(data)/columns.RecordSize*columns.RecordSize]
		a, b := guardpage.New(t, 4<<10), guardpage.New(t, 4<<10)

		var want []byte
		withEachKernel(t, func(t *testing.T) {
			src, dst := a.Hold(data, true), b.Hold(data, true)
			exceptions, _ := SplitDecimals(dst, make([]byte, 0, len(data)), src, decimals)
			got := slices.Concat(dst, exceptions)
			require.True(t, MergeDecimals(dst, exceptions, decimals) && bytes.Equal(data, dst))
			MergeDecimals(dst, data, decimals) // now any bytes are the integers
			got = append(got, dst...)

			sums := make([]uint16, ShiftGroup)
			AddDistances(sums, src[:len(src)-ShiftGroup], src[1:])
			got, _ = binary.Append(got, binary.LittleEndian, sums)

			src, dst = a.Hold(records, true), b.Hold(records, true)
			SplitColumns(dst, src, &columns)
			got = append(got, dst...)
			clear(src)
			MergeColumns(src, dst, &columns)
			require.True(t, bytes.Equal(records, src))

			if want == nil {
				want = got
			}
			require.True(t, bytes.Equal(want, got))
		})
	})
}
