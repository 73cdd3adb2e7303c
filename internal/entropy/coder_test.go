package entropy

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/model"
)

func TestFixedGroupsShareTheirAlphabets(t *testing.T) {
	for number := range format.FixedCode(fixedGroups * groupSize) {
		require.NoError(t, number.Code().Validate())
		assert.Equal(t, (number - number%groupSize).Code().Symbols, number.Code().Symbols)
	}
}

func TestStoredPartsPayForTheStreamsOfLaterOnes(t *testing.T) {
	const size = 16 << 10
	r := datagen.New(3)
	noise, text := r.Noise(4*size), r.Text(size)
	o := Options{Effort: &Balanced, Trees: model.MaxTrees, Format: format.Version2}
	streamsAfter := func(before []byte) int {
		var c Coder
		c.Begin(nil)
		dst := c.Append(nil, before, o, true)
		d, err := format.Describe(c.Append(dst, text, o, true)[len(dst):], size)
		require.NoError(t, err)
		return d.Streams
	}
	assert.Equal(t, format.MaxWideStreams, streamsAfter(noise))
	assert.Less(t, streamsAfter(noise[:1]), format.MaxWideStreams/2)
}

func TestInputThatChangesAfterItIsCountedIsStored(t *testing.T) {
	r := datagen.New(4)
	for range 200 {
		src := r.AnySkew(50 + r.IntN(100<<r.IntN(10)))
		src = bytes.ReplaceAll(src, []byte{0xff}, []byte{0})
		src[0], src[1] = 0, 1
		var counts model.Counts
		counts.Add(src)
		src[r.IntN(len(src))] = 0xff

		o := Options{Effort: datagen.Pick(r, &Quick, &Balanced, &Thorough), Trees: model.MaxTrees, Format: format.Version(1 + r.IntN(2))}
		var c Coder
		require.Equal(t, AppendStored([]byte("kept"), src), c.appendCounted([]byte("kept"), src, &counts, o, false))
	}
}

// describe returns what Append makes of src alone in a block.
func describe(t *testing.T, src []byte, effort *Effort, trees int, mayBeNoise bool) format.Description {
	t.Helper()
	var c Coder
	content := c.Append(nil, src, Options{Effort: effort, Trees: trees, Format: format.Version2}, mayBeNoise)
	d, err := format.Version2.Describe(content, len(src))
	require.NoError(t, err)
	return d
}

// shuffled returns n[i] bytes of each value i, in random order.
func shuffled(n ...int) []byte {
	var src []byte
	for value, count := range n {
		src = append(src, bytes.Repeat([]byte{byte(value)}, count)...)
	}
	datagen.New(5).Shuffle(len(src), func(i, j int) { src[i], src[j] = src[j], src[i] })
	return src
}

func TestNearNoiseIsStoredOnlyWhereItMayBe(t *testing.T) {
	// The one common value saves under 1%.
	src := shuffled(append(slices.Repeat([]int{256}, 255), 1800)...)
	assert.Equal(t, format.Stored, describe(t, src, &Balanced, 1, true).Method)
	assert.Equal(t, format.Wide, describe(t, src, &Balanced, 1, false).Method)
	assert.Equal(t, format.Wide, describe(t, src, &Thorough, 1, true).Method)
}

func TestManyRareSymbolsGetTheLongestCodewords(t *testing.T) {
	longest := func(src []byte) int {
		var c Coder
		c.Append(nil, src, Options{Effort: &Balanced, Trees: 1, Format: format.Version1}, false)
		return c.huffman.code.MaxLength()
	}
	common := []int{32000, 16000, 8000, 4000, 2000, 1000, 500, 250, 125, 60, 30, 15}
	assert.Equal(t, format.MaxCodewordLength, longest(shuffled(slices.Concat(common, slices.Repeat([]int{1}, 200))...)))
	assert.Equal(t, usualMaxLength, longest(shuffled(append(common, 1, 1, 1)...)))
}

func TestHigherEffortsAddTreesForSmallerGains(t *testing.T) {
	// A second tree saves 1.5% of these.
	src := shuffled(40000, 35000, 15000, 10000)
	assert.Equal(t, 1, describe(t, src, &Quick, model.MaxTrees, false).Trees)
	assert.Equal(t, 2, describe(t, src, &Balanced, model.MaxTrees, false).Trees)
}

// Sorted bytes lead through the trees far otherwise than the builder expects.
func TestASmallPartIsSparedAThirdTree(t *testing.T) {
	src := datagen.New(1).Scores(16<<10, 90)
	assert.Greater(t, describe(t, src, &Balanced, model.MaxTrees, false).Trees, 2)
	assert.Equal(t, 2, describe(t, src[:1000], &Balanced, model.MaxTrees, false).Trees)
}

func TestMoreTreesNeverLoseToHuffman(t *testing.T) {
	r := datagen.New(6)
	for range 100 {
		src := r.AnySkew(500 + r.IntN(2500))
		slices.Sort(src)
		huffman, trees := describe(t, src, &Balanced, 1, false), describe(t, src, &Balanced, model.MaxTrees, false)
		require.LessOrEqual(t, trees.Packed, huffman.Packed+2) // the streams' padding is only expected
	}
}
