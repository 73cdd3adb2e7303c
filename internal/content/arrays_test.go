package content

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/planes"
)

var arraysOnly = with(func(o *Options) { o.NoMatches = true })

// simpleSize returns the size of src with no filter, or else as planes of little-endian numbers with no rows.
func simpleSize(t *testing.T, src []byte) int {
	least := sizeOf(t, src, unfiltered)
	for _, size := range method.ElementSizes {
		for _, step := range []planes.Step{planes.NoStep, planes.ByteDelta, planes.Delta} {
			if l := (planes.Layout{ElementSize: size, Step: step}); l.Valid() {
				least = min(least, cmp.Or(planesSize(src, l), least)) // 0 if larger than src
			}
		}
	}
	return least
}

// An arrayCase is data, how its content should start in a listing, and the share of its
// simpleSize that it must come under.
type arrayCase struct {
	data  []byte
	want  string
	share float64
}

func elements(n, size int, next func(i int) uint64) (data []byte) {
	for i := 0; len(data) < n; i++ {
		data = binary.LittleEndian.AppendUint64(data, next(i))[:len(data)+size]
	}
	return data[:n]
}

func arrayCases(n int) map[string]arrayCase {
	r := datagen.New(14)
	ids := r.Noise(8 * 300)
	id := func(int) uint64 { return binary.LittleEndian.Uint64(ids[8*r.IntN(300):]) }
	prices := func(size int) []byte {
		return elements(n, size, func(int) uint64 {
			price := float64(r.IntN(50000)) / 100
			if r.IntN(200) == 0 {
				price = math.Inf(1)
			}
			if size == 4 {
				return uint64(math.Float32bits(float32(price)))
			}
			return math.Float64bits(price)
		})
	}
	level := func(int) uint64 { return uint64(0x4000 + r.IntN(40) - r.IntN(40)) }
	return map[string]arrayCase{
		"12 channels":          {r.Walks(n, 2, 12, 40), "columns 24 12", 0.7},
		"100 channels":         {r.Walks(n, 2, 100, 40), "(planes 2 center 1|columns 200) 100", 0.7},
		"28-byte records":      {r.Records(n, 28), "columns 28", 0.6},
		"50-byte records":      {r.Records(n, 50), "columns 50", 0.6},
		"13-byte records":      {r.Records(n, 13), "columns 13", 0.7},
		"201-byte records":     {r.Records(n, 201), "columns 201", 0.7},
		"big-endian audio":     {datagen.BigEndian(r.Walks(n, 2, 1, 90), 2), "planes 2 delta 1 big-endian", 0.97},
		"big-endian 24-bit":    {datagen.BigEndian(r.Walks(n, 3, 2, 3000), 3), "planes 3 delta 2 big-endian", 0.99},
		"big-endian weights":   {datagen.BigEndian(r.Weights(n, 2), 2), "planes 2 rotate 1 big-endian", 0.995},
		"big-endian image":     {datagen.BigEndian(r.Image(n, 1001, 2), 2), "planes 2 center 1 big-endian 1001", 0.9},
		"gray image":           {r.Image(n, 4099, 1), "planes 1 none 1 4099", 0.9},
		"noise around a level": {elements(n, 2, level), "planes 2 center", 0.95},
		"float64 prices":       {prices(8), "decimals 8 2", 0.6},
		"big-endian prices":    {datagen.BigEndian(prices(4), 4), "decimals 4 big-endian 2", 0.8},
		"64-bit identifiers":   {elements(n, 8, id), "values 8", 0.25},
		"32-bit identifiers":   {elements(n, 4, id), "values 4", 0.4},
	}
}

// listing gives a content's method and the values of its parameters.
func listing(d method.Description) string {
	text := d.Method
	for _, p := range d.Parameters {
		if p.Word == "" {
			p.Word = fmt.Sprint(p.Number)
		}
		text += " " + p.Word
	}
	return text + " "
}

func TestFindsArraysAndRecords(t *testing.T) {
	for name, c := range arrayCases(DefaultSize) {
		size, blocks := roundTrip(t, c.data, arraysOnly)
		assert.Len(t, blocks, 1, name)
		assert.Regexp(t, "^"+c.want+" ", listing(blocks[0]), name)
		assert.Less(t, float64(size), c.share*float64(simpleSize(t, c.data)), name)
	}
}

func TestEstimatesAreClose(t *testing.T) {
	kinds := datagen.EveryKind(DefaultSize)
	for name, c := range arrayCases(DefaultSize) {
		kinds[name] = c.data
	}
	for name, src := range kinds {
		if name == "json" || name == "repeats" {
			continue // only matches suit these
		}
		var first Trial
		e := Encoder{Framing: &testFraming, Trace: func(t Trial) {
			if t.Depth == 0 && first.Length == 0 {
				first = t
			}
		}}
		e.Encode(Input{Group: src}, arraysOnly)
		assert.InDelta(t, float64(first.Written), float64(first.Size), 0.12*float64(first.Written)+128, name)
	}
}

func TestRoundedWaveIsSmallerThanGzip(t *testing.T) {
	src := datagen.New(1).Decimals(DefaultSize)
	assert.Less(t, sizeOf(t, src, standard), gzipSize(t, src)*3/4)
}

func TestHeadersOfAnyLengthCostLittle(t *testing.T) {
	const n = DefaultSize - 40000
	kinds := datagen.EveryKind(n)
	bodies := map[string][]byte{"decimals": kinds["decimals"], "counters": kinds["counters"], "photo": kinds["photo"], "bf16": kinds["bf16"]}
	for name, c := range arrayCases(n) {
		bodies[name] = c.data
	}
	for name, body := range bodies {
		alone := sizeOf(t, body, arraysOnly)
		for _, length := range []int{1, 5, 44, 127, 1000, 2881, 39999} {
			header := datagen.New(uint64(length)).JSON(length)
			apart := alone + sizeOf(t, header, arraysOnly)
			assert.Less(t, float64(sizeOf(t, slices.Concat(header, body), arraysOnly)), 1.02*float64(apart), "%s after %d bytes", name, length)
		}
	}
}

func TestCutsBetweenTwoKindsOfData(t *testing.T) {
	r := datagen.New(4)
	kinds := [][]byte{r.Records(DefaultSize, 16), r.Records(DefaultSize, 17), r.Walks(DefaultSize, 2, 1, 90), r.Decimals(DefaultSize), r.Text(DefaultSize)}
	for i, first := range kinds {
		for _, at := range []int{30001, 131000, 240007} {
			first, second := first[:at], kinds[(i+1)%len(kinds)][:DefaultSize-at]
			size, blocks := roundTrip(t, slices.Concat(first, second), arraysOnly)
			assert.InDelta(t, at, blocks[0].Size, 1024, "kind %d", i)
			assert.Less(t, float64(size), 1.03*float64(sizeOf(t, first, arraysOnly)+sizeOf(t, second, arraysOnly)), "kind %d to %d", i, at)
		}
	}
}

func TestElementSizeNamesTheRecord(t *testing.T) {
	for _, width := range []int{5, 28, 255, MaxElementSize} {
		for _, level := range []int{1, DefaultLevel, 8} {
			o := with(func(o *Options) { o.ElementSize, o.Level, o.NoMatches = width, level, true })
			_, blocks := roundTrip(t, datagen.New(2).Records(testSize, width), o)
			assert.Regexp(t, fmt.Sprint("^columns ", width, " "), listing(blocks[0]), "level %d", level)
		}
	}
}

// Samples and searches must stay inside the shortest blocks that they are used on.
func TestArraysOfAnyLengthRoundTrip(t *testing.T) {
	r := datagen.New(6)
	var kinds [][]byte
	for _, c := range arrayCases(48 << 10) {
		kinds = append(kinds, c.data)
	}
	slices.SortFunc(kinds, bytes.Compare)
	for range 1200 {
		src := datagen.Pick(r, kinds...)[r.IntN(9):]
		src = slices.Clip(src[:datagen.Pick(r, 192, 800, 2500, 12<<10, 16<<10, 32<<10)-4+r.IntN(1<<r.IntN(11))])
		roundTrip(t, src, with(func(o *Options) {
			o.NoMatches, o.ElementSize = true, r.IntN(2)*(1+r.IntN(1<<r.IntN(9)))
			if r.IntN(16) == 0 {
				o.Level = 8
			}
		}))
	}
}

// The checksum catches a damaged header that still decodes. This shows that none makes the decoder panic.
func TestDamagedHeadersGiveAKnownErrorOrNone(t *testing.T) {
	for name, c := range arrayCases(6000) {
		out, blocks := newEncoder().Encode(Input{Group: c.data}, arraysOnly)
		content, _ := contentOf(out, blocks[0])
		d, decoded := new(Decoder), make([]byte, len(c.data))
		for bit := range 8 * 40 {
			content[bit/8] ^= 1 << (bit % 8)
			if err := decodeAll(d, decoded, out, blocks); err != nil && !errors.Is(err, method.ErrUnsupported) {
				require.ErrorIs(t, err, method.ErrCorrupt, "%s, bit %d", name, bit)
			}
			content[bit/8] ^= 1 << (bit % 8)
		}
	}
}
