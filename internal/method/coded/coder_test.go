package coded

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

func TestFixedGroupsShareTheirAlphabets(t *testing.T) {
	for number := range FixedCode(fixedGroups * groupSize) {
		require.NoError(t, number.Code().Validate())
		assert.Equal(t, (number - number%groupSize).Code().Symbols, number.Code().Symbols)
	}
}

func TestStoredPartsPayForTheStreamsOfLaterOnes(t *testing.T) {
	const size = 16 << 10
	r := datagen.New(3)
	noise, text := r.Noise(4*size), r.Text(size)
	o := Options{Effort: &Balanced, Trees: model.MaxTrees}
	streamsAfter := func(before []byte) int {
		c := Coder{Options: o}
		c.Begin(nil)
		dst := c.Append(nil, before, true)
		return describeContent(t, c.Append(dst, text, true)[len(dst):], size).Streams
	}
	assert.Equal(t, stream.MaxWideStreams, streamsAfter(noise))
	assert.Less(t, streamsAfter(noise[:1]), stream.MaxWideStreams/2)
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

		o := Options{Effort: datagen.Pick(r, &Quick, &Balanced, &Thorough), Trees: model.MaxTrees}
		c := Coder{Options: o}
		require.Equal(t, AppendStored([]byte("kept"), src), c.appendCounted([]byte("kept"), src, &counts, false))
	}
}

func describeContent(t *testing.T, content []byte, size int) method.Description {
	t.Helper()
	id, parameters := method.ParseTag(content[0])
	m := map[method.ID]method.Method{StoredInfo.ID: Stored{}, RunInfo.ID: Run{}, Info.ID: Narrow{}, WideInfo.ID: Wide{}}[id]
	d := method.Description{Method: m.Info().Name, Packed: len(content)}
	rest, err := m.Describe(nil, &d, method.Content{Body: content[1:], Parameters: parameters, Size: size})
	require.NoError(t, err)
	require.Empty(t, rest)
	return d
}

// described returns what Append makes of src alone in a block.
func described(t *testing.T, src []byte, effort *Effort, trees int, mayBeNoise bool) method.Description {
	t.Helper()
	c := Coder{Options: Options{Effort: effort, Trees: trees}}
	return describeContent(t, c.Append(nil, src, mayBeNoise), len(src))
}

// thrifty spends no bytes on more streams.
var thrifty = Effort{minPromise: Balanced.minPromise, wideShare: 1e-9}

func TestWideFormKeepsToItsAllowance(t *testing.T) {
	widened := 0
	for _, size := range []int{5 << 10, 30 << 10, 128 << 10} {
		for name, src := range datagen.EveryKind(size) {
			narrow, wide := described(t, src, &thrifty, model.MaxTrees, false), described(t, src, &Balanced, model.MaxTrees, false)
			require.LessOrEqual(t, narrow.Streams, stream.MaxStreams)
			// The allowance is spent by expected sizes, which the data may miss a little.
			assert.LessOrEqual(t, float64(wide.Packed), 1.004*float64(narrow.Packed)+1, "%s of %d bytes", name, size)
			if wide.Streams > stream.MaxStreams {
				widened++
			}
		}
	}
	assert.Greater(t, widened, 20)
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
	assert.Equal(t, "stored", described(t, src, &Balanced, 1, true).Method)
	assert.Equal(t, "wide", described(t, src, &Balanced, 1, false).Method)
	assert.Equal(t, "wide", described(t, src, &Thorough, 1, true).Method)
}

func TestManyRareSymbolsGetTheLongestCodewords(t *testing.T) {
	longest := func(src []byte) int {
		c := Coder{Options: Options{Effort: &Balanced, Trees: 1}}
		c.Append(nil, src, false)
		return c.huffman.code.MaxLength()
	}
	common := []int{32000, 16000, 8000, 4000, 2000, 1000, 500, 250, 125, 60, 30, 15}
	assert.Equal(t, stream.MaxLength, longest(shuffled(slices.Concat(common, slices.Repeat([]int{1}, 200))...)))
	assert.Equal(t, usualMaxLength, longest(shuffled(append(common, 1, 1, 1)...)))
}

func TestHigherEffortsAddTreesForSmallerGains(t *testing.T) {
	// A second tree saves 1.5% of these.
	src := shuffled(40000, 35000, 15000, 10000)
	assert.Equal(t, 1, described(t, src, &Quick, model.MaxTrees, false).Trees)
	assert.Equal(t, 2, described(t, src, &Balanced, model.MaxTrees, false).Trees)
}

// Sorted bytes lead through the trees far otherwise than the builder expects.
func TestASmallPartIsSparedAThirdTree(t *testing.T) {
	src := datagen.New(1).Scores(16<<10, 90)
	assert.Greater(t, described(t, src, &Balanced, model.MaxTrees, false).Trees, 2)
	assert.Equal(t, 2, described(t, src[:1000], &Balanced, model.MaxTrees, false).Trees)
}

func TestMoreTreesNeverLoseToHuffman(t *testing.T) {
	r := datagen.New(6)
	for range 100 {
		src := r.AnySkew(500 + r.IntN(2500))
		slices.Sort(src)
		huffman, trees := described(t, src, &Balanced, 1, false), described(t, src, &Balanced, model.MaxTrees, false)
		require.LessOrEqual(t, trees.Packed, huffman.Packed+2) // the streams' padding is only expected
	}
}

// Alternating symbols keep a code in trees that chance would seldom visit.
func TestNeverLargerThanHuffman(t *testing.T) {
	for _, pattern := range []string{"aab", "abac", "aaabbc", "aabaacaad", "aaaabbbcd"} {
		src := bytes.Repeat([]byte(pattern), 4000)
		huffman, trees := described(t, src, &thrifty, 1, false), described(t, src, &thrifty, model.MaxTrees, false)
		assert.LessOrEqual(t, trees.Packed, huffman.Packed+2, pattern) // the streams' padding is only expected
	}
}
