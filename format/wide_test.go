package format

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func wideContent(size int, sizes ...int) []byte {
	code := &model.Code{Symbols: []byte("ab"), Trees: []model.Tree{{{Length: 1}, {Length: 1}}}}
	c := Content{Method: Wide, Size: size, Code: code, Streams: len(sizes), WideSizes: new([MaxWideStreams]int)}
	copy(c.Sizes(), sizes)
	total := 0
	for _, n := range sizes {
		total += n
	}
	return c.FinishWide(append(c.Append(nil), make([]byte, total)...))
}

func TestWideLengthsRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var got Content
	for range 300 {
		sizes := make([]int, 2+2*r.IntN(MaxWideStreams/2))
		base, spread := 1+r.IntN(1000), 1<<r.IntN(12)
		for i := range sizes {
			sizes[i] = base + r.IntN(spread)
		}
		// One length far from the rest gives the longest unary fields.
		sizes[r.IntN(len(sizes))] += r.IntN(2) << r.IntN(22) * 19 / 10
		src := append(wideContent(MaxBlockSize, sizes...), 0xff)
		rest, err := got.ParseVersion(src, MaxBlockSize, 0, Version2)
		require.NoError(t, err)
		require.Equal(t, sizes, got.Sizes())
		require.Len(t, rest, got.PayloadSize()+1)
	}
}

func TestWideIsDescribed(t *testing.T) {
	d, err := Describe(wideContent(100, 3, 4, 3, 5), 100)
	require.NoError(t, err)
	assert.Equal(t, []int{1, 4}, []int{d.Trees, d.Streams})
	assert.Equal(t, "wide", d.Method.String())
}

func TestWideIsRefused(t *testing.T) {
	valid := wideContent(100, 3, 4, 3, 5)
	_, err := new(Content).ParseVersion(valid, 100, 0, Version1)
	assert.ErrorIs(t, err, ErrUnsupported)
	for cut := range valid {
		_, err := new(Content).ParseVersion(valid[:cut], 100, 0, Version2)
		require.ErrorIs(t, err, ErrCorrupt, "cut at %d", cut)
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
		_, err := new(Content).ParseVersion(src, 100, 0, Version2)
		assert.ErrorIs(t, err, ErrCorrupt, want)
		assert.ErrorContains(t, err, want)
	}
}
