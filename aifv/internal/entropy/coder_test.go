package entropy

import (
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
