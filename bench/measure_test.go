package main

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

var once = schedule{Time: time.Nanosecond, Rounds: 1}

func mustParseRows(t *testing.T, specs ...string) []row {
	rows, err := parseRows(specs)
	require.NoError(t, err)
	return rows
}

func TestEveryCoderRoundTrips(t *testing.T) {
	s := datagen.New(1)
	inputs := []input{
		{"one byte", []byte{7}}, {"two bytes", []byte{7, 8}}, {"short", s.Geometric(13)},
		{"short tail", s.Scores(blockSize+1, 95)}, {"run", make([]byte, 5000)}, {"random", s.Noise(20000)},
	}
	for _, messageSize := range []int{0, 4 << 10} {
		results, err := measureAll(inputs, mustParseRows(t, "all"), messageSize, once)
		require.NoError(t, err)
		require.Len(t, results.Files, len(inputs))
		for _, f := range results.Files {
			for _, c := range allCoders {
				r := f.Results[c.name]
				assert.Positive(t, r.Size, "%s on %s", c.name, f.Name)
				assert.Equal(t, c.open != nil, r.Encode > 0 && r.Decode > 0, "%s on %s", c.name, f.Name)
			}
		}
	}
}

func TestUnframedCodersPayNoFraming(t *testing.T) {
	data := slices.Concat(datagen.New(1).Noise(blockSize), bytes.Repeat([]byte{9}, blockSize+5))
	results, err := measureAll([]input{{data: data}}, mustParseRows(t, "fse"), 0, once)
	require.NoError(t, err)
	f := results.Files[0]
	assert.Equal(t, result{Size: blockSize + 2}, f.Results["huff0"], "a baseline has a size and no speeds")
	assert.Equal(t, blockSize+2, f.Results["fse"].Size)
}

func TestCodersWriteIntoTheGivenBuffer(t *testing.T) {
	data := datagen.New(1).Geometric(10000)
	encoded, decoded := make([]byte, 2*len(data)), make([]byte, 2*len(data))
	for _, c := range allCoders {
		if c.open == nil {
			continue
		}
		funcs, err := c.open()
		require.NoError(t, err)
		coded, err := funcs.encode(encoded[:0], data)
		require.NoError(t, err)
		assert.Same(t, &encoded[0], &coded[0], c.name)
		out, err := funcs.decode(decoded[:0], coded, len(data))
		require.NoError(t, err)
		assert.Same(t, &decoded[0], &out[0], c.name)
	}
}

func copyBytes(dst, src []byte, _ int) ([]byte, error) { return append(dst, src...), nil }

// fakeCoder returns a timed coder with the given functions.
func fakeCoder(encode, decode func(dst, src []byte, size int) ([]byte, error)) coderInstance {
	funcs := coderFuncs{func(dst, src []byte) ([]byte, error) { return encode(dst, src, 0) }, decode}
	return coderInstance{coder{open: func() (coderFuncs, error) { return funcs, nil }}, funcs, true}
}

func TestFaultyDecodersAreCaught(t *testing.T) {
	errBroken := errors.New("broken")
	for name, fault := range map[string]struct {
		decode func(dst, src []byte, size int) ([]byte, error)
		want   error
	}{
		"writes nothing": {func(dst, _ []byte, size int) ([]byte, error) { return dst[:size], nil }, errRoundTrip},
		"too long":       {func(dst, src []byte, _ int) ([]byte, error) { return append(append(dst, src...), 0), nil }, errRoundTrip},
		"fails":          {func(_, _ []byte, _ int) ([]byte, error) { return nil, errBroken }, errBroken},
	} {
		_, err := measure(input{data: []byte("abc")}, []coderInstance{fakeCoder(copyBytes, copyBytes), fakeCoder(copyBytes, fault.decode)}, 3, once)
		assert.ErrorIs(t, err, fault.want, name)
	}
}

func TestASlowEncoderStopsButItsDecoderGoesOn(t *testing.T) {
	// A call that is longer than minBatch is a whole turn.
	slowCopy := func(calls *int) func(dst, src []byte, size int) ([]byte, error) {
		return func(dst, src []byte, size int) ([]byte, error) {
			*calls++
			time.Sleep(20 * minBatch)
			return copyBytes(dst, src, size)
		}
	}
	var encodes, decodes int
	slow := fakeCoder(slowCopy(&encodes), slowCopy(&decodes))
	// The other coder leaves different bytes in the shared buffer.
	reverse := func(dst, src []byte, _ int) ([]byte, error) {
		dst = append(dst, src...)
		slices.Reverse(dst)
		return dst, nil
	}
	_, err := measure(input{data: []byte("abc")}, []coderInstance{slow, fakeCoder(reverse, reverse)}, 3, schedule{Time: time.Nanosecond, Rounds: 3})
	require.NoError(t, err)
	assert.Equal(t, 1, encodes)
	assert.Equal(t, 3, decodes)
}

func TestEntropyIsTakenPieceByPiece(t *testing.T) {
	assert.Equal(t, 96/8+0+400*2/8, entropySize([][]byte{
		bytes.Repeat([]byte("ab"), 48), bytes.Repeat([]byte("c"), 500), bytes.Repeat([]byte("defg"), 100),
	}))
}
