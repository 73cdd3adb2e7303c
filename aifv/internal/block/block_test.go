package block

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv/internal/choose"
	"github.com/aifvzip/aifvzip/aifv/internal/decode"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/model"
)

const testSize = 96 << 10

var standard = Options{Level: DefaultLevel, Trees: model.MaxTrees, Format: format.Version2}

func with(change func(o *Options)) Options {
	o := standard
	change(&o)
	return o
}

var unfiltered = with(func(o *Options) { o.NoFilters = true })

// nextBlock returns the header of the first block, and what follows it.
func nextBlock(blocks []byte) (h format.BlockHeader, rest []byte) {
	width := int(blocks[0] % 16)
	for i := range width {
		h.Size |= int(blocks[1+i]) << (8 * i)
		h.ContentSize |= int(blocks[1+width+i]) << (8 * i)
	}
	return h, blocks[1+2*width:]
}

// roundTrip codes src, checks that it comes back, and returns its size and blocks.
func roundTrip(t *testing.T, src []byte, o Options) (size int, blocks []format.Description) {
	t.Helper()
	const position = 12345
	packed := new(Encoder).Encode(Piece{Group: src, Position: position}, o)
	require.LessOrEqual(t, len(packed), len(src)+(len(src)/DefaultSize+1)*format.MaxBlockOverhead)

	var d decode.Decoder
	var decoded []byte
	for rest := packed; len(rest) > 0; {
		var h format.BlockHeader
		h, rest = nextBlock(rest)
		dst := make([]byte, h.Size)
		require.NoError(t, d.Decode(dst, rest, &format.Item{BlockHeader: h, Position: position + uint64(len(decoded)), Version: o.Format}))
		description, err := format.Describe(rest[:h.ContentSize], h.Size)
		require.NoError(t, err)
		decoded, blocks = append(decoded, dst...), append(blocks, description)
		rest = rest[h.ContentSize+format.ChecksumSize:]
	}
	require.True(t, bytes.Equal(src, decoded))
	return len(packed), blocks
}

func sizeOf(t *testing.T, src []byte, o Options) int {
	t.Helper()
	size, _ := roundTrip(t, src, o)
	return size
}

func TestDetectsLayoutsAtEveryOffset(t *testing.T) {
	kinds := datagen.EveryKind(testSize)
	for name, want := range map[string]format.Layout{
		"gray":     {ElementSize: 1, Step: format.ByteDelta},
		"audio":    {ElementSize: 2, Step: format.Delta},
		"tone":     {ElementSize: 2, Step: format.SecondDelta},
		"stereo":   {ElementSize: 2, Step: format.SecondDelta, Skip: 1},
		"24-bit":   {ElementSize: 3, Step: format.Delta, Skip: 1},
		"counters": {ElementSize: 8, Step: format.Delta},
		"points":   {ElementSize: 4, Step: format.Delta, Skip: 2},
		"bf16":     {ElementSize: 2, Step: format.Rotate},
		"fp32":     {ElementSize: 4, Step: format.Rotate},
		"photo":    {ElementSize: 3, Step: format.ColorDelta},
	} {
		for header := range 8 {
			want.Offset = header % want.ElementSize
			a := choose.Array{Data: append(datagen.New(2).Noise(header), kinds[name]...)}
			var e Encoder
			e.setOptions(arraysOnly)
			wanted := len(e.appendBlock(nil, &a, &choose.Plan{Method: format.Planes, Layout: want}))
			assert.Less(t, float64(sizeOf(t, a.Data, arraysOnly)), 1.01*float64(wanted), "%s after %d bytes", name, header)
		}
	}
}

func TestChoosesMethods(t *testing.T) {
	kinds := datagen.EveryKind(testSize)
	for name, want := range map[string]format.Method{
		"scores": format.Sparse, "text": format.Wide, "noise": format.Stored, "zeros": format.Run,
	} {
		_, blocks := roundTrip(t, kinds[name], arraysOnly)
		assert.Equal(t, want, blocks[0].Method, name)
	}
}

func TestFiltersNeverCostMoreThanNoise(t *testing.T) {
	for _, n := range []int{300, 1000, 5000, 20000, testSize} {
		kinds := datagen.EveryKind(n)
		kinds["mixed"] = slices.Concat(datagen.New(1).Text(n*3/4), datagen.New(2).Walks(n/4, 1, 1, 1))
		kinds["even"] = datagen.New(3).Scores(n, 50)
		for name, src := range kinds {
			plain := sizeOf(t, src, unfiltered)
			assert.LessOrEqual(t, sizeOf(t, src, standard), plain+plain/200+16, "%s, %d bytes", name, n)
		}
	}
}

func TestElementSizeSkipsTheGuess(t *testing.T) {
	src := datagen.New(2).Walks(testSize, 2, 1, 90)
	for _, size := range []int{2, 4, 8} {
		for _, level := range []int{1, DefaultLevel, 8} {
			_, blocks := roundTrip(t, src, with(func(o *Options) { o.ElementSize, o.Level = size, level }))
			assert.Equal(t, size, blocks[0].Layout.ElementSize)
		}
	}
	wrong := with(func(o *Options) { o.ElementSize = 8 })
	assert.Equal(t, sizeOf(t, datagen.New(1).Text(testSize), standard), sizeOf(t, datagen.New(1).Text(testSize), wrong), "a wrong size does no harm")
}

func TestMoreTreesBreakTheFloor(t *testing.T) {
	src := bytes.Repeat([]byte("F"), testSize)
	for r := datagen.New(3); bytes.Count(src, []byte("F")) > testSize*998/1000; {
		src[r.IntN(testSize)] = datagen.Pick[byte](r, ':', ',', '#')
	}
	previous := len(src)
	for m := 1; m <= model.MaxTrees; m++ {
		size, blocks := roundTrip(t, src, with(func(o *Options) { o.NoFilters, o.Trees = true, m }))
		assert.Equal(t, m, blocks[0].Trees)
		assert.Less(t, size, previous)
		assert.InDelta(t, 1/float64(m), 8*float64(size)/float64(len(src)), 0.03)
		previous = size
	}
}

// Alternating symbols keep a code in trees that chance would seldom visit.
func TestNeverLargerThanHuffman(t *testing.T) {
	for _, pattern := range []string{"aab", "abac", "aaabbc", "aabaacaad", "aaaabbbcd"} {
		src := bytes.Repeat([]byte(pattern), 4000)
		o := with(func(o *Options) { o.NoFilters, o.Format = true, format.Version1 }) // no bytes go to more streams
		size := sizeOf(t, src, o)
		o.Trees = 1
		assert.LessOrEqual(t, size, sizeOf(t, src, o), pattern)
	}
}

func TestHighLevelsAreNeverLarger(t *testing.T) {
	for name, src := range datagen.EveryKind(50000) {
		var sizes [10]int
		for _, level := range []int{0, DefaultLevel, 7, 8, 9} {
			sizes[level] = sizeOf(t, src, with(func(o *Options) { o.Level = level }))
		}
		assert.Greater(t, sizes[0], len(src), name)
		assert.LessOrEqual(t, sizes[7], sizes[DefaultLevel]*11/10, "%s: another sample may choose a little worse", name)
		assert.LessOrEqual(t, max(sizes[8], sizes[9]), sizes[7], name)
	}
}

func TestLevel9CutsWhereTheDataChanges(t *testing.T) {
	parts := [][]byte{datagen.New(1).Text(41 << 10), datagen.New(2).Tones(30<<10, 1), datagen.New(3).Scores(57<<10, 90)}
	apart := 0
	for _, part := range parts {
		apart += sizeOf(t, part, standard)
	}
	src := slices.Concat(parts...)
	size, blocks := roundTrip(t, src, with(func(o *Options) { o.Level = 9 }))
	assert.Less(t, float64(size), 1.05*float64(apart))
	assert.InDelta(t, 4, len(blocks), 1)
}

func TestReuseChangesNothingAndAllocatesNothing(t *testing.T) {
	var e Encoder
	var d decode.Decoder
	decoded := make([]byte, 40000)
	for name, src := range datagen.EveryKind(len(decoded)) {
		for _, level := range []int{9, 1, DefaultLevel} {
			o := with(func(o *Options) { o.Level = level })
			packed := bytes.Clone(e.Encode(Piece{Group: src}, o))
			require.True(t, bytes.Equal(new(Encoder).Encode(Piece{Group: src}, o), packed), name)
			assert.Zero(t, testing.AllocsPerRun(1, func() { e.Encode(Piece{Group: src}, o) }), name)
			assert.Zero(t, testing.AllocsPerRun(1, func() {
				for rest, at := packed, 0; len(rest) > 0; {
					var h format.BlockHeader
					h, rest = nextBlock(rest)
					require.NoError(t, d.Decode(decoded[at:][:h.Size], rest, &format.Item{BlockHeader: h, Position: uint64(at), Version: format.Version2}))
					rest, at = rest[h.ContentSize+format.ChecksumSize:], at+h.Size
				}
			}), name)
		}
	}
}

func TestEveryBitFlipIsCaught(t *testing.T) {
	var d decode.Decoder
	const header = 5
	for name, src := range datagen.EveryKind(1500) {
		packed := new(Encoder).Encode(Piece{Group: src}, standard)[header:]
		decoded := make([]byte, len(src))
		for bit := range 8 * len(packed) {
			packed[bit/8] ^= 1 << (bit % 8)
			if d.Decode(decoded, packed, loneItem(decoded, packed, 0)) == nil {
				require.True(t, bytes.Equal(src, decoded), "%s, bit %d", name, bit)
			}
			packed[bit/8] ^= 1 << (bit % 8)
		}
		assert.ErrorIs(t, d.Decode(decoded, packed, loneItem(decoded, packed, 1)), format.ErrChecksum, "moved block")
	}
}

// loneItem describes the block at position whose content and checksum are body.
func loneItem(decoded, body []byte, position uint64) *format.Item {
	h := format.BlockHeader{Size: len(decoded), ContentSize: len(body) - format.ChecksumSize}
	return &format.Item{BlockHeader: h, Position: position, Version: format.Version2}
}
