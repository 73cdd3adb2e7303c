package main

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var once = schedule{rounds: 1}

func randomBytes(size int) []byte {
	r := seeded()
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	return data
}

func TestEveryCoderRoundTrips(t *testing.T) {
	for name, data := range map[string][]byte{
		"one byte":   {7},
		"two bytes":  {7, 8},
		"short":      geometric(13),
		"short tail": sparseMask(blockSize + 1),
		"run":        make([]byte, 5000),
		"random":     randomBytes(20000),
	} {
		for _, messageSize := range []int{1 << 10, wholeInput} {
			m, err := measure(input{name: name, data: data}, allCoders, messageSize, once)
			require.NoError(t, err)
			for _, c := range allCoders {
				r := m.results[c.name]
				assert.Positive(t, r.size, "%s on %s", c.name, name)
				assert.Equal(t, c.newCodec != nil, r.encode > 0 && r.decode > 0, "%s on %s", c.name, name)
			}
		}
	}
}

func TestBareCodersPayNoFraming(t *testing.T) {
	coders, err := chooseCoders([]string{"fse"})
	require.NoError(t, err)
	data := slices.Concat(randomBytes(blockSize), bytes.Repeat([]byte{9}, blockSize+5))
	m, err := measure(input{data: data}, coders, wholeInput, once)
	require.NoError(t, err)
	assert.Equal(t, blockSize+2, m.results["huff0"].size)
	assert.Equal(t, blockSize+2, m.results["fse"].size)
}

func TestCodecsWriteIntoTheGivenBuffer(t *testing.T) {
	data := geometric(10000)
	encoded, decoded := make([]byte, 2*len(data)), make([]byte, 2*len(data))
	for _, c := range allCoders {
		if c.newCodec == nil {
			continue
		}
		codec, err := c.newCodec()
		require.NoError(t, err)
		coded, err := codec.encode(encoded[:0], data)
		require.NoError(t, err)
		assert.Same(t, &encoded[0], &coded[0], c.name)
		out, err := codec.decode(decoded[:0], coded, len(data))
		require.NoError(t, err)
		assert.Same(t, &decoded[0], &out[0], c.name)
	}
}

func TestFaultyDecodersAreCaught(t *testing.T) {
	errBroken := errors.New("broken")
	copying := func(decode func(dst, src []byte, size int) ([]byte, error)) coder {
		encode := func(dst, src []byte) ([]byte, error) { return append(dst, src...), nil }
		return coder{newCodec: func() (codec, error) { return codec{encode, decode}, nil }}
	}
	sound := copying(func(dst, src []byte, _ int) ([]byte, error) { return append(dst, src...), nil })
	for name, fault := range map[string]struct {
		decode func(dst, src []byte, size int) ([]byte, error)
		want   error
	}{
		"writes nothing": {func(dst, _ []byte, size int) ([]byte, error) { return dst[:size], nil }, errRoundTrip},
		"too long":       {func(dst, src []byte, _ int) ([]byte, error) { return append(append(dst, src...), 0), nil }, errRoundTrip},
		"fails":          {func(_, _ []byte, _ int) ([]byte, error) { return nil, errBroken }, errBroken},
	} {
		_, err := measure(input{data: geometric(100)}, []coder{sound, copying(fault.decode)}, wholeInput, once)
		assert.ErrorIs(t, err, fault.want, name)
	}
}

func TestEntropyIsTakenPieceByPiece(t *testing.T) {
	assert.Equal(t, 96/8+0+400*2/8, entropySize([][]byte{
		bytes.Repeat([]byte("ab"), 48), bytes.Repeat([]byte("c"), 500), bytes.Repeat([]byte("defg"), 100),
	}))
}

func TestBuilderDistance(t *testing.T) {
	// The paper's first example, whose two-tree code takes 1.74 bits.
	data := []byte("aaaaaaaaabbbbbbccccd")
	r, err := compareBuilders(data, once)
	require.NoError(t, err)
	assert.True(t, r.optimum.Proved)
	assert.InDelta(t, 1.74, r.optimum.AverageLength, 0.005)
	assert.InDelta(t, r.fast.AverageLength-r.optimum.AverageLength, r.distance(), 1e-9)
}
