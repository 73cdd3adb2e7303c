package content

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/stream"
)

// onlyBlock codes src, which must make one block.
func onlyBlock(t *testing.T, src []byte, o Options) method.Description {
	t.Helper()
	_, blocks := roundTrip(t, src, o)
	require.Len(t, blocks, 1)
	return blocks[0]
}

func TestStreamsGrowWithThePart(t *testing.T) {
	text := datagen.New(1).Text(DefaultSize)
	var streams []int
	for _, size := range []int{300, 4 << 10, 32 << 10, DefaultSize} {
		streams = append(streams, onlyBlock(t, text[:size], unfiltered).Streams)
	}
	assert.IsIncreasing(t, streams)
	assert.Equal(t, stream.MaxWideStreams, streams[len(streams)-1])
}

func TestWideFormKeepsASecondTreeThatGains(t *testing.T) {
	// No prefix code comes within 2% of the entropy of these three symbols.
	r, src := datagen.New(2), make([]byte, DefaultSize)
	for i := range src {
		src[i] = "aaaaaaaaabbbbbbbbbcc"[r.IntN(20)]
	}
	d := onlyBlock(t, src, unfiltered)
	assert.GreaterOrEqual(t, d.Trees, 2)
	assert.Equal(t, stream.MaxWideStreams, d.Streams)
}

func TestRunsKeepTheirOwnTrees(t *testing.T) {
	r := datagen.New(4)
	var clustered []byte
	for len(clustered) < DefaultSize {
		clustered = append(append(clustered, make([]byte, r.IntN(300))...), r.Text(r.IntN(100))...)
	}
	clustered = clustered[:DefaultSize]
	shuffled := bytes.Clone(clustered)
	r.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })

	assert.Equal(t, stream.MaxStreams, onlyBlock(t, clustered, unfiltered).Streams)
	assert.Greater(t, onlyBlock(t, shuffled, unfiltered).Streams, stream.MaxStreams)
}

// The default level goes by the expected size of each number of trees, where level 8 codes
// the data with each.
func TestEstimatedTreesAreNearlyTheBest(t *testing.T) {
	r := datagen.New(5)
	measured := with(func(o *Options) { o.NoFilters, o.Level = true, 8 })
	for _, percent := range []int{60, 70, 80, 88, 93, 97, 99} {
		src := r.Scores(testSize, percent)
		assert.InEpsilon(t, sizeOf(t, src, measured), sizeOf(t, src, unfiltered), 0.06, "%d%%", percent)
	}
}
