package columns

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

func TestColumnsMatchReference(t *testing.T) {
	simdtest.Guarded(t, 300, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		h := header{recordSize: 2 + r.IntN(2<<r.IntN(8)-1)}
		for end := 0; end < h.recordSize; {
			end = min(end+min(datagen.Pick(r, 1, 2, 3, 4, 8, 1+r.IntN(17), 1+r.IntN(80)), h.recordSize/2), h.recordSize)
			h.endColumn(end)
		}
		data := r.Noise(h.recordSize * (1 + r.IntN(min(2<<r.IntN(12), 50000/h.recordSize))))
		var want []byte
		for start, width := range h.all() {
			for record := range slices.Chunk(data, h.recordSize) {
				want = append(want, record[start:start+width]...)
			}
		}
		records, columns := hold(0, data), hold(1, make([]byte, len(data)))
		split(columns, records, &h)
		require.True(t, bytes.Equal(want, columns), "split %+v", h)
		clear(records)
		merge(records, columns, &h)
		require.True(t, bytes.Equal(data, records), "merge %+v", h)
	})
}

func FuzzKernels(f *testing.F) {
	f.Add(datagen.New(2).Records(400, 13), uint8(13))
	a, b := guardpage.New(f, 4<<10), guardpage.New(f, 4<<10)
	f.Fuzz(func(t *testing.T, data []byte, width uint8) {
		data = slices.Concat(data[:min(len(data), 2000)], make([]byte, 2*method.MaxRecord))
		h := header{recordSize: max(int(width)+1, 2)}
		for end, i := 0, 0; end < h.recordSize; i++ {
			end = min(end+1+int(data[i])%min(h.recordSize/2, 20), h.recordSize)
			h.endColumn(end)
		}
		records := method.WholeElements(data, 0, h.recordSize)
		simdtest.Agree(t, func(t *testing.T) []byte {
			src, dst := a.Hold(records, true), b.Hold(records, true)
			split(dst, src, &h)
			clear(src)
			merge(src, dst, &h)
			require.True(t, bytes.Equal(records, src))
			return dst
		})
	})
}

func TestColumnsHoldWholeNumbers(t *testing.T) {
	s, time := datagen.New(1), uint32(0)
	names := s.Noise(4 * 20)
	var data []byte
	for len(data) < 256<<10 {
		time += uint32(s.IntN(600))
		data = binary.LittleEndian.AppendUint32(data, time)
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(float64(s.IntN(50000))/100))
		data = append(append(data, names[4*s.IntN(20):][:4]...), byte(s.IntN(4)))
	}
	r := method.Ranking{
		Array: method.Array{Data: data}, Samples: new(method.Samples), Period: method.Period{Element: 1, Record: 17},
		Writer: &method.Writer{Options: method.Options{Effort: &method.Effort{Search: method.Refined, SampleOneIn: 32, Trials: 1}}},
		Plans:  []method.Plan{{Method: new(method.Info), Size: cost.Bytes(len(data))}},
	}
	Filter{}.Bid(&r)
	require.Equal(t, Info, r.Plans[0].Method)
	var widths []int
	for _, width := range method.Settings[header](&r.Plans[0]).all() {
		widths = append(widths, width)
	}
	assert.ElementsMatch(t, []int{4, 8, 4, 1}, widths)
}
