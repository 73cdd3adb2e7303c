package entropy

import (
	"bytes"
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
