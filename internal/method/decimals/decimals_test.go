package decimals

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/internal/word"
)

func TestDecimalsMatchReference(t *testing.T) {
	simdtest.Guarded(t, 400, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := header{Numbers: method.Numbers{ElementSize: datagen.Pick(r, 4, 8), BigEndian: r.IntN(2) == 0}, places: r.IntN(maxPlaces + 1)}
		size, rarity := h.ElementSize, 1<<r.IntN(12)
		var data, wantIntegers, wantExceptions []byte
		for range 1 + r.IntN(2<<r.IntN(12)) {
			integer := (r.Int64() - math.MaxInt64/2) >> (64 - 5*size + r.IntN(5*size))
			float := datagen.FloatBits(float64(integer)/math.Pow10(h.places), size)
			if r.IntN(rarity) == 0 {
				float = datagen.FloatBits(datagen.Pick(r, math.NaN(), math.Inf(-1), math.Copysign(0, -1), 1e30, 1e-30), size)
				integer, wantExceptions = -1<<(8*size-1), word.Append(wantExceptions, float, size)
			}
			data, wantIntegers = word.Append(data, float, size), word.Append(wantIntegers, uint64(integer), size)
		}
		if h.BigEndian {
			data = datagen.BigEndian(data, size)
		}

		integers := hold(1, make([]byte, len(data)))
		exceptions, ok := split(integers, hold(2, make([]byte, len(wantExceptions)))[:0], hold(0, data), h)
		require.True(t, ok && bytes.Equal(wantIntegers, integers) && bytes.Equal(wantExceptions, exceptions), "split %+v", h)
		require.True(t, merge(integers, exceptions, h) && bytes.Equal(data, integers), "merge %+v", h)

		assert.False(t, merge(hold(1, wantIntegers), append(wantExceptions, data[:size]...), h), "an exception left over")
		if n := len(exceptions) - size; n >= 0 {
			assert.False(t, merge(hold(1, wantIntegers), exceptions[:n], h), "an exception missing")
			_, ok = split(integers, make([]byte, 0, n), data, h)
			assert.False(t, ok)
		}
	})
}

// A decoder meets integers of any size, and an encoder floats of any bits.
func TestDecimalsTakeAnyBits(t *testing.T) {
	simdtest.Guarded(t, 200, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := header{Numbers: method.Numbers{ElementSize: datagen.Pick(r, 4, 8)}, places: r.IntN(maxPlaces + 1)}
		size := h.ElementSize
		var integers, floats []byte
		for range 200 {
			integer := max(int64(r.Uint64())>>(64-8*size+r.IntN(2)*r.IntN(8*size)), 1-1<<(8*size-1))
			integers = word.Append(integers, uint64(integer), size)
			floats = word.Append(floats, datagen.FloatBits(float64(integer)/math.Pow10(h.places), size), size)
		}
		data := hold(0, integers)
		require.True(t, merge(data, nil, h) && bytes.Equal(floats, data))

		floats = append(floats, r.Noise(50*size)...)
		data = hold(0, floats)
		exceptions, ok := split(data, make([]byte, 0, len(floats)), floats, h)
		for at := 0; at < len(floats); at += size {
			alone := make([]byte, size)
			split(alone, make([]byte, 0, size), floats[at:at+size], h)
			require.Equal(t, alone, data[at:at+size], "a vector kernel and its twin")
		}
		require.True(t, ok && merge(data, exceptions, h) && bytes.Equal(floats, data))
	})
}

func TestDecimalPlaces(t *testing.T) {
	for _, size := range []int{4, 8} {
		for x, want := range map[float64]int{0: 0, 1200: 0, -99: 0, 0.1: 1, -273.15: 2, 1.0625: 4, 3e-9: 9, math.Pi: -1, 1e30: -1, math.Inf(1): -1} {
			places, ok := placesOf(datagen.FloatBits(x, size), size)
			if !ok {
				places = -1
			}
			assert.Equal(t, want, places, "%v in %d bytes", x, size)
		}
	}
}

func FuzzKernels(f *testing.F) {
	f.Add(datagen.New(1).Decimals(400), uint8(1))
	a, b := guardpage.New(f, 4<<10), guardpage.New(f, 4<<10)
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		data = slices.Concat(data[:min(len(data), 2000)&^7], make([]byte, 64))
		h := header{Numbers: method.Numbers{ElementSize: 8 >> (choice >> 5 % 2), BigEndian: choice>>6%2 != 0}, places: int(choice%32) % (maxPlaces + 1)}
		simdtest.Agree(t, func(t *testing.T) []byte {
			src, dst := a.Hold(data, true), b.Hold(data, true)
			exceptions, _ := split(dst, make([]byte, 0, len(data)), src, h)
			got := slices.Concat(dst, exceptions)
			require.True(t, merge(dst, exceptions, h) && bytes.Equal(data, dst))
			merge(dst, data, h) // now any bytes are the integers
			return append(got, dst...)
		})
	})
}
