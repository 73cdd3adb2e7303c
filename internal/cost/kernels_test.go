package cost

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

func TestDistancesMatchReference(t *testing.T) {
	simdtest.Guarded(t, 60, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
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
	var terms [termCount]uint32
	for n := range terms {
		terms[n] = uint32(n*n+n) * 0x9e3779b9
	}
	simdtest.Guarded(t, 300, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		sample := r.AnySkew(1 + r.IntN(2<<r.IntN(12)-1))
		var wantSum, wantTop uint32
		for value := range uint32(256) {
			count := uint32(bytes.Count(sample, []byte{byte(value)}))
			wantSum, wantTop = wantSum+terms[count], max(wantTop, count<<8|value)
		}
		sum, top := tally(hold(0, sample), &terms)
		require.Equal(t, [2]uint32{wantSum, wantTop}, [2]uint32{sum, top})
	})
}

func FuzzKernels(f *testing.F) {
	f.Add(datagen.New(2).Records(400, 13))
	region := guardpage.New(f, 4<<10)
	f.Fuzz(func(t *testing.T, data []byte) {
		data = region.Hold(slices.Concat(data[:min(len(data), 2000)&^7], make([]byte, 2*ShiftGroup)), true)
		simdtest.Agree(t, func(*testing.T) []byte {
			sums := make([]uint16, ShiftGroup)
			AddDistances(sums, data[:len(data)-ShiftGroup], data[1:])
			return fmt.Append(nil, sums, Summarize(data))
		})
	})
}
