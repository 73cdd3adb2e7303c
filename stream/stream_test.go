package stream

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/model"
)

func TestPaperExamples(t *testing.T) {
	for _, c := range []struct {
		code          *model.Code
		message, bits string
	}{
		{codeOf("0 10 11/1 1100", "01 10 11/1 1100"), "acdbaca", "01111001001101"},
		{codeOf("λ/1 000 001", "1 010 011"), "aabac", "1000011"},
		{codeOf("0 10 11/1 1100", "01 10 11/2 11000", "1 01 0010 0011"), "acdccbba", "01111000111101100"},
		{codeOf("λ/2 0000 0001", "1 010 011", "λ/1 0010 0011"), "aaabac", "100000011"},
	} {
		encoder, err := NewEncoder(c.code)
		require.NoError(t, err)
		packed, err := encoder.Encode(nil, []byte(c.message))
		require.NoError(t, err)
		assert.Equal(t, packBits(c.bits), packed, c.message)

		decoder, err := NewDecoder(c.code)
		require.NoError(t, err)
		message := make([]byte, len(c.message))
		require.NoError(t, decoder.Decode(message, packed))
		assert.Equal(t, c.message, string(message))
	}
}

// One Decoder meets messages that call for different tables.
func TestDecoderServesManyMessages(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 12 {
		s := randomSource(r)
		decoder, err := NewDecoder(s.code)
		require.NoError(t, err)
		for range 12 {
			message := s.draw(r, randomLength(r))
			packed, _ := referenceEncode(t, s.code, message, 1)
			decoded := make([]byte, len(message))
			require.NoError(t, decoder.Decode(decoded, packed))
			require.True(t, bytes.Equal(message, decoded))
		}
	}
}

func TestMissingSymbol(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		for _, code := range []*model.Code{
			codeOf("0 10 11"),
			codeOf("λ/1 000 001", "1 010 011"),
			codeOf("λ/2 0000 0001", "1 010 011", "λ/1 0010 0011"),
		} {
			encoder, err := NewEncoder(code)
			require.NoError(t, err)
			message := bytes.Repeat([]byte("aab"), 45)
			for at, symbol := range message {
				message[at] = 0xe7
				out, err := encoder.Encode([]byte("kept"), message)
				require.ErrorIs(t, err, ErrSymbol)
				require.ErrorContains(t, err, "0xe7")
				require.Equal(t, "kept", string(out))
				message[at] = symbol
			}
			_, err = encoder.Encode(nil, make([]byte, 3*encodeChunk))
			require.ErrorIs(t, err, ErrSymbol)
		}
	})
}

func TestStreamMustCloseExactly(t *testing.T) {
	decoder, err := NewDecoder(codeOf("0 10 110"))
	require.NoError(t, err)
	require.NoError(t, decoder.Decode(make([]byte, 2), packBits("010")))
	for name, src := range map[string][]byte{
		"empty":            {},
		"too few symbols":  packBits("0"),
		"too many symbols": packBits("0100"),
		"no closing bit":   {0b010},
		"bits in padding":  {0b1001010},
		"a further byte":   {0b1010, 0},
		"unused codeword":  packBits("0111"),
	} {
		assert.ErrorIs(t, decoder.Decode(make([]byte, 2), src), ErrCorrupt, name)
	}
	assert.ErrorIs(t, decoder.DecodeStreams(make([]byte, 2), []byte{2, 2}, []int{1, 2}), ErrCorrupt, "sizes past src")
}

func TestStreamCount(t *testing.T) {
	e, err := NewEncoder(codeOf("0 1"))
	require.NoError(t, err)
	d, err := NewDecoder(codeOf("0 1"))
	require.NoError(t, err)
	for _, n := range []int{0, MaxStreams + 1} {
		_, err := e.EncodeStreams(nil, nil, make([]int, n))
		assert.ErrorIs(t, err, errStreamCount)
		assert.ErrorIs(t, d.DecodeStreams(nil, nil, make([]int, n)), errStreamCount)
	}
	for _, n := range []int{0, MaxWideStreams + 1} {
		_, err := e.EncodeWide(nil, nil, make([]int, n))
		assert.ErrorIs(t, err, errWideCount)
		assert.ErrorIs(t, d.DecodeWide(nil, nil, make([]int, n)), errWideCount)
	}
}

func TestDstMayOverlapSrc(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(9, 10))
		for range 40 {
			s := randomSource(r)
			e, err := NewEncoder(s.code)
			require.NoError(t, err)
			d, err := NewDecoder(s.code)
			require.NoError(t, err)
			message, sizes := s.draw(r, 1+r.IntN(5000)), make([]int, randomStreams(r))
			want, err := e.EncodeWide(nil, message, sizes)
			require.NoError(t, err)

			buffer := make([]byte, 32<<10)
			src := buffer[r.IntN(2)*r.IntN(100):][:len(message)]
			copy(src, message)
			packed, err := e.EncodeWide(buffer[:0], src, sizes)
			require.NoError(t, err)
			require.True(t, bytes.Equal(want, packed))
			require.True(t, bytes.Equal(message, src), "src must stay as it was")

			copy(buffer, packed)
			require.NoError(t, d.DecodeWide(src, buffer, sizes))
			require.True(t, bytes.Equal(message, src))
		}
	})
}
