package coded

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// contentOf returns a content of size bytes whose streams have these lengths.
func contentOf(wide bool, size int, sizes ...int) []byte {
	h := header{code: model.Code{Symbols: []byte("ab"), Trees: []model.Tree{{{Length: 1}, {Length: 1}}}}, wide: wide, size: size, streams: len(sizes)}
	content := h.append(nil)
	start := len(content)
	for _, n := range sizes {
		content = append(content, make([]byte, n)...)
	}
	return h.finish(content, start, sizes)
}

func wideContent(size int, sizes ...int) []byte { return contentOf(true, size, sizes...) }

func TestNarrowLengthsRoundTrip(t *testing.T) {
	var h parsedHeader
	src := contentOf(false, 5000, 313, 314)
	_, parameters := method.ParseTag(src[0])
	streams, rest, err := h.parse(method.Content{Body: src[1:], Parameters: parameters, Size: 5000}, false)
	require.NoError(t, err)
	assert.Equal(t, []int{313, 314, 627, 0}, append(h.sizes[:h.streams], len(streams), len(rest)))
	for cut := 2; cut < len(src); cut++ {
		_, _, err := h.parse(method.Content{Body: src[1:cut], Parameters: parameters, Size: 5000}, false)
		require.ErrorIs(t, err, method.ErrCorrupt, "cut at %d", cut)
	}
}

func TestWideLengthsRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var got parsedHeader
	for range 300 {
		sizes := make([]int, 2+2*r.IntN(stream.MaxWideStreams/2))
		base, spread := 1+r.IntN(1000), 1<<r.IntN(12)
		for i := range sizes {
			sizes[i] = base + r.IntN(spread)
		}
		// One length far from the rest gives the longest unary fields.
		sizes[r.IntN(len(sizes))] += r.IntN(2) << r.IntN(22) * 19 / 10
		src := append(wideContent(method.MaxSize, sizes...), 0xff)
		_, rest, err := got.parse(method.Content{Body: src[1:], Size: method.MaxSize}, true)
		require.NoError(t, err)
		require.Equal(t, sizes, got.sizes[:got.streams])
		require.Len(t, rest, 1)
	}
}

func TestWideIsRefused(t *testing.T) {
	valid := wideContent(100, 3, 4, 3, 5)
	for cut := 2; cut < len(valid); cut++ {
		_, _, err := new(parsedHeader).parse(method.Content{Body: valid[1:cut], Size: 100}, true)
		require.ErrorIs(t, err, method.ErrCorrupt, "cut at %d", cut)
	}

	padded := slices.Clone(valid)
	padded[len(padded)-1] |= 0x80
	// Two lengths of 1 end in one byte: k = 0 and a unary field of 0.
	twoStreams := wideContent(100, 1, 1)
	for want, src := range map[string][]byte{
		"longer than their content": wideContent(100, 50, 51),
		"do not add up":             wideContent(100, 3, 0, 3, 5),
		"lengths do not add up":     wideContent(100, 3, 4, 3, 0),
		"stream lengths":            append(twoStreams[:len(twoStreams)-1], make([]byte, 40)...),
		"not padded":                padded,
	} {
		_, _, err := new(parsedHeader).parse(method.Content{Body: src[1:], Size: 100}, true)
		assert.ErrorIs(t, err, method.ErrCorrupt, want)
		assert.ErrorContains(t, err, want)
	}
}
