package block

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/decode"
	"github.com/aifvzip/aifvzip/model"
)

const testSize = 96 << 10

var standard = Options{Level: DefaultLevel, Trees: model.MaxTrees, Format: format.Version3}

func with(change func(o *Options)) Options {
	o := standard
	change(&o)
	return o
}

var unfiltered = with(func(o *Options) { o.NoFilters = true })

// A scanned is a block's header, and its content and checksum.
type scanned struct {
	format.Item
	body []byte
}

// testPosition is where the tests' groups start in their frame.
const testPosition = 12345

func scan(t *testing.T, packed []byte, v format.Version) (blocks []scanned) {
	t.Helper()
	var s format.Scanner
	s.Resume(bytes.NewReader(packed), 0, testPosition)
	for len(blocks) == 0 || blocks[len(blocks)-1].End() < int64(len(packed)) {
		item, err := s.Next()
		require.NoError(t, err)
		body, err := s.AppendBody(nil)
		require.NoError(t, err)
		item.Version = v
		blocks = append(blocks, scanned{item, body})
	}
	return blocks
}

// decodeAll fills dst from the blocks of one group, or from lone blocks.
func decodeAll(d *decode.Decoder, dst []byte, blocks []scanned) error {
	start, end := 0, 0
	for i := range blocks {
		b := &blocks[i]
		if b.Link != format.Linked {
			start = end
		}
		end += b.Size
		if err := d.Decode(dst[start:end], b.body, &b.Item); err != nil {
			return err
		}
	}
	return nil
}

// roundTrip codes src as one group, checks that it comes back, and returns its size and blocks.
func roundTrip(t *testing.T, src []byte, o Options) (size int, blocks []format.Description) {
	t.Helper()
	packed := new(Encoder).Encode(Piece{Group: src, Position: testPosition}, o)
	require.LessOrEqual(t, len(packed), len(src)+(len(src)/o.segmentSize()+1)*format.MaxBlockOverhead)

	all, decoded := scan(t, packed, o.Format), make([]byte, len(src))
	require.NoError(t, decodeAll(new(decode.Decoder), decoded, all))
	require.True(t, bytes.Equal(src, decoded))
	for _, b := range all {
		description, err := o.Format.Describe(b.body[:b.ContentSize], b.Size)
		require.NoError(t, err)
		blocks = append(blocks, description)
	}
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
		assert.LessOrEqual(t, sizes[7], sizes[DefaultLevel], name)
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
	decoded := make([]byte, 20000)
	for name, src := range datagen.EveryKind(len(decoded)) {
		for _, level := range []int{9, 1, DefaultLevel} {
			o, p := with(func(o *Options) { o.Level = level }), Piece{Group: src, Position: testPosition}
			packed := bytes.Clone(e.Encode(p, o))
			require.True(t, bytes.Equal(new(Encoder).Encode(p, o), packed), name)
			assert.Zero(t, testing.AllocsPerRun(1, func() { e.Encode(p, o) }), name)
			blocks := scan(t, packed, o.Format)
			assert.Zero(t, testing.AllocsPerRun(1, func() { require.NoError(t, decodeAll(&d, decoded, blocks)) }), name)
		}
	}
}

// requireFlipsAreCaught flips each of the first bits of src's first block.
func requireFlipsAreCaught(t *testing.T, name string, src []byte, o Options, bits int) {
	var d decode.Decoder
	blocks := scan(t, new(Encoder).Encode(Piece{Group: src, Position: testPosition}, o), o.Format)
	body, decoded := blocks[0].body, make([]byte, len(src))
	for bit := range min(bits, 8*len(body)) {
		body[bit/8] ^= 1 << (bit % 8)
		if decodeAll(&d, decoded, blocks) == nil {
			require.True(t, bytes.Equal(src, decoded), "%s, bit %d", name, bit)
		}
		body[bit/8] ^= 1 << (bit % 8)
	}
	blocks[0].Position++
	require.ErrorIs(t, decodeAll(&d, decoded, blocks), format.ErrChecksum, "moved block")
}

func TestEveryBitFlipIsCaught(t *testing.T) {
	for name, src := range datagen.EveryKind(1500) {
		requireFlipsAreCaught(t, name, src, standard, math.MaxInt)
	}
}

func TestLevel7CutsAParsedSegmentWhereItsSymbolsChange(t *testing.T) {
	s := datagen.New(1)
	src := slices.Concat(s.Log(100_000), bytes.ToUpper(s.JSON(100_000)))
	_, blocks := roundTrip(t, src, with(func(o *Options) { o.Level = 7 }))
	assert.InDelta(t, 100_000, blocks[0].Size, 4000)
}

func TestLevel9HalvesBlocksOfNumbersThatDrift(t *testing.T) {
	// Each stretch has its own three values, which no boundary's classes tell apart.
	s := datagen.New(1)
	var src []byte
	for i := range 8 {
		src = append(src, s.Skewed(8<<10, []byte{byte(i), byte(i+1) % 8, byte(i+2) % 8}, 40)...)
	}
	at := func(level int) int {
		return sizeOf(t, src, with(func(o *Options) { o.Level, o.NoMatches = level, true }))
	}
	assert.Less(t, at(9), at(8)*9/10)
}
