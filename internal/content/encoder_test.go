package content

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/internal/word"
	"github.com/aifvzip/aifvzip/model"
)

const testSize = 96 << 10

var standard = Options{Level: DefaultLevel, Trees: model.MaxTrees}

func with(change func(o *Options)) Options {
	o := standard
	change(&o)
	return o
}

var unfiltered = with(func(o *Options) { o.NoFilters = true })

// newest is the version of the format that the Encoder writes.
const newest = 4

// testFraming leaves about the room that real blocks do.
var testFraming = Framing{HeaderSize: func(b Block) int { return 1 + 2*word.Width(uint64(b.Size)) }, TrailerSize: 4, MaxOverhead: 12}

func newEncoder() *Encoder { return &Encoder{Framing: &testFraming} }

// contentOf returns the content of the block at the start of out, and the blocks after it.
func contentOf(out []byte, b Block) (content, rest []byte) {
	out = out[testFraming.HeaderSize(b):]
	return out[:b.ContentSize], out[b.ContentSize+testFraming.TrailerSize:]
}

// decodeAll fills dst from the blocks of one group, or from lone blocks.
func decodeAll(d *Decoder, dst, out []byte, blocks []Block) error {
	start := 0
	for _, b := range blocks {
		if b.Lone || b.Start == 0 {
			start = b.Start
			d.BeginGroup(nil)
		}
		var content []byte
		content, out = contentOf(out, b)
		if err := d.Decode(dst[start:b.Start+b.Size], content, b.Size, newest); err != nil {
			return err
		}
	}
	return nil
}

// roundTrip codes src as one group, checks that it comes back, and returns its size and blocks.
func roundTrip(t *testing.T, src []byte, o Options) (size int, descriptions []method.Description) {
	t.Helper()
	out, blocks := newEncoder().Encode(Input{Group: src}, o)
	require.LessOrEqual(t, len(out), len(src)+(len(src)/o.segmentSize()+1)*testFraming.MaxOverhead)

	size, decoded := len(out), make([]byte, len(src))
	require.NoError(t, decodeAll(new(Decoder), decoded, out, blocks))
	require.True(t, bytes.Equal(src, decoded))
	for _, b := range blocks {
		var content []byte
		content, out = contentOf(out, b)
		d, err := Describe(content, b.Size, newest)
		require.NoError(t, err)
		descriptions = append(descriptions, d)
	}
	return size, descriptions
}

// planesSize returns the size of src as one block of planes.
func planesSize(src []byte, l planes.Layout) int {
	e, p := newEncoder(), l.Plan(0)
	e.begin(Input{Group: src}, arraysOnly)
	return len(e.appendBlock(nil, &method.Array{Data: src}, &p))
}

func sizeOf(t *testing.T, src []byte, o Options) int {
	t.Helper()
	size, _ := roundTrip(t, src, o)
	return size
}

func TestDetectsLayoutsAtEveryOffset(t *testing.T) {
	kinds := datagen.EveryKind(testSize)
	for name, want := range map[string]planes.Layout{
		"gray":     {ElementSize: 1, Step: planes.ByteDelta},
		"audio":    {ElementSize: 2, Step: planes.Delta},
		"tone":     {ElementSize: 2, Step: planes.SecondDelta},
		"stereo":   {ElementSize: 2, Step: planes.SecondDelta, Skip: 1},
		"24-bit":   {ElementSize: 3, Step: planes.Delta, Skip: 1},
		"counters": {ElementSize: 8, Step: planes.Delta},
		"points":   {ElementSize: 4, Step: planes.Delta, Skip: 2},
		"bf16":     {ElementSize: 2, Step: planes.Rotate},
		"fp32":     {ElementSize: 4, Step: planes.Rotate},
		"photo":    {ElementSize: 3, Step: planes.ColorDelta},
	} {
		for header := range 8 {
			want.Offset = header % want.ElementSize
			a := method.Array{Data: append(datagen.New(2).Noise(header), kinds[name]...)}
			wanted := planesSize(a.Data, want)
			assert.Less(t, float64(sizeOf(t, a.Data, arraysOnly)), 1.01*float64(wanted), "%s after %d bytes", name, header)
		}
	}
}

func TestChoosesMethods(t *testing.T) {
	kinds := datagen.EveryKind(testSize)
	for name, want := range map[string]string{
		"scores": "sparse", "text": "wide", "noise": "stored", "zeros": "run",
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
			assert.Contains(t, blocks[0].Parameters, method.Parameter{Name: "element_size", Number: size})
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

// allocates reports whether each call of f allocates. The count is the whole process's, so one alone may be the runtime's.
func allocates(f func()) bool {
	for range 3 {
		if testing.AllocsPerRun(1, f) == 0 {
			return false
		}
	}
	return true
}

func TestReuseChangesNothingAndAllocatesNothing(t *testing.T) {
	e, d := newEncoder(), new(Decoder)
	decoded := make([]byte, 20000)
	for name, src := range datagen.EveryKind(len(decoded)) {
		for _, level := range []int{9, 1, DefaultLevel} {
			o, p := with(func(o *Options) { o.Level = level }), Input{Group: src}
			fresh, blocks := newEncoder().Encode(p, o)
			reused, _ := e.Encode(p, o)
			require.True(t, bytes.Equal(fresh, reused), name)
			assert.False(t, allocates(func() { e.Encode(p, o) }), name)
			assert.False(t, allocates(func() { require.NoError(t, decodeAll(d, decoded, fresh, blocks)) }), name)
		}
	}
}

func TestLevel7CutsAParsedSegmentWhereItsSymbolsChange(t *testing.T) {
	s := datagen.New(1)
	src := slices.Concat(s.Text(100_000), bytes.ToUpper(s.Text(100_000)))
	_, blocks := newEncoder().Encode(Input{Group: src}, with(func(o *Options) { o.Level = 7 }))
	assert.True(t, slices.ContainsFunc(blocks, func(b Block) bool { return b.Start > 96_000 && b.Start < 104_000 }))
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
