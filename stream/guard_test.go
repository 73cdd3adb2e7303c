package stream

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/model"
)

// guards is memory for a message of up to 64 KiB and for its streams.
type guards [2]guardpage.Region

func newGuards(t testing.TB) guards {
	return guards{guardpage.New(t, 128<<10), guardpage.New(t, 128<<10)}
}

func TestKernelsStayInsideTheirSlices(t *testing.T) {
	g := newGuards(t)
	simdtest.Each(t, func(t *testing.T) {
		r := datagen.New(1)
		for range 600 {
			g.check(t, r, r.AnySkew(1+r.IntN(2<<r.IntN(15))))
		}
	})
}

// check codes a message that is not empty, and decodes it, whole and then damaged.
func (g guards) check(t *testing.T, r datagen.Source, message []byte) {
	a, b, atEnd := g[0], g[1], r.IntN(2) == 0
	var counts model.Counts
	counts.Add(message)
	code := new(model.Code)
	var builder model.Builder
	builder.Reset(&counts)
	_, err := builder.Build(code, 1+r.IntN(4), 9+r.IntN(4))
	require.NoError(t, err)
	if r.IntN(2) == 0 {
		_, _ = builder.Regularize(code, len(code.Trees)) // a failure leaves the code as it was
	}
	code.Symbols = a.Hold(code.Symbols, atEnd)
	encoder, err := NewEncoder(code)
	require.NoError(t, err)
	decoder, err := NewDecoder(code)
	require.NoError(t, err)
	code.Symbols = bytes.Clone(code.Symbols) // the region is reused below

	// The least capacity that the encoder takes without growing is in this range.
	sizes := make([]int, randomStreams(r.Rand))
	room := b.Hold(make([]byte, len(message)*13/8/len(sizes)+64+r.IntN(3)), atEnd)
	packed, err := encoder.EncodeWide(room[:0], a.Hold(message, atEnd), sizes)
	require.NoError(t, err)
	packed = a.Hold(slices.Concat(packed, make([]byte, r.IntN(2)*r.IntN(9))), atEnd)
	decoded := b.Hold(make([]byte, len(message)), atEnd)
	require.NoError(t, decoder.DecodeWide(decoded, packed, sizes))
	require.True(t, bytes.Equal(message, decoded))

	// Streams of one byte value run far ahead of their sizes, or far behind.
	for _, fill := range []byte{0, 0xff} {
		copy(packed, bytes.Repeat([]byte{fill}, len(packed)))
		err := decoder.DecodeWide(decoded, packed, sizes)
		require.True(t, err != nil || fill != 0, "zeros lack the closing bit")
	}
	// Symbols that the code lacks take the most room of all.
	if len(code.Symbols) < model.MaxSymbols && counts[0xff] == 0 {
		_, err = encoder.EncodeWide(room[:0], a.Hold(bytes.Repeat([]byte{0xff}, len(message)), atEnd), sizes)
		require.ErrorIs(t, err, ErrSymbol)
	}
}
