package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

var once = schedule{time: time.Nanosecond, rounds: 1}

func TestEveryCoderRoundTrips(t *testing.T) {
	s := datagen.New(1)
	for _, c := range allCoders {
		inputs := [][]byte{{7}, slices.Concat(s.Geometric(3000), make([]byte, 2000), s.Noise(2000))}
		if c.unframed {
			inputs = append(inputs, []byte{7, 8}, s.Geometric(13), s.Scores(blockSize+1, 95))
		}
		for _, w := range []workload{{}, {messageSize: 1000}, {flushEvery: 1000}} {
			if c.streams == nil && w.flushEvery > 0 {
				continue
			}
			for _, data := range inputs {
				f, err := measure(input{data: data}, []entrant{{coder: c}}, w, once)
				require.NoError(t, err)
				assert.Positive(t, f.Results[c.name].Size, c.name)
			}
		}
	}
}

func TestDictionariesAreTrainedOnOtherMessages(t *testing.T) {
	measured, samples := workload{messageSize: 2, dictionary: true}.split([]byte("aabbccdde"))
	assert.Equal(t, "bbdd", string(measured))
	assert.Equal(t, [][]byte{[]byte("aa"), []byte("cc"), []byte("e")}, samples)

	in, entrants := input{data: datagen.New(1).JSON(40000)}, mustParse(t, "-t0", "-d200").entrants()
	without, err := measure(in, entrants, workload{messageSize: 200}, once)
	require.NoError(t, err)
	with, err := measure(in, entrants, workload{messageSize: 200, dictionary: true}, once)
	require.NoError(t, err)
	for _, e := range entrants {
		assert.Less(t, e.figures([]fileResults{with}).size, 0.7*e.figures([]fileResults{without}).size, e.name)
	}
}

func TestUnframedCodersPayNoFraming(t *testing.T) {
	data := slices.Concat(datagen.New(1).Noise(blockSize), bytes.Repeat([]byte{9}, blockSize+5))
	f, err := measure(input{data: data}, mustParse(t, "-t0", "-chuff0,fse").entrants(), workload{}, once)
	require.NoError(t, err)
	assert.Equal(t, map[string]result{"huff0": {Size: blockSize + 2}, "fse": {Size: blockSize + 2}}, f.Results)
}

// A hoarder is gzip's writer with a mebibyte more, and an allocation at each flush.
type hoarder struct {
	*gzip.Writer
	hoard, latest []byte
}

func (h *hoarder) Flush() error {
	h.latest = make([]byte, 100)
	return h.Writer.Flush()
}

func TestMemoryOfStreams(t *testing.T) {
	plain, hoarding := &coder{name: "plain", streams: &gzipStreams}, &coder{name: "hoarding", streams: &streamMaker{
		newWriter: func() (streamWriter, error) { return &hoarder{gzip.NewWriter(nil), make([]byte, 1<<20), nil}, nil },
		newReader: gzipStreams.newReader,
	}}
	f, err := measure(input{data: datagen.New(1).Text(10000)}, []entrant{{coder: plain, timed: true}, {coder: hoarding, timed: true}}, workload{flushEvery: 100}, once)
	require.NoError(t, err)
	base, more := plain.memoryFigures([]fileResults{f}), hoarding.memoryFigures([]fileResults{f})
	assert.InDelta(t, 1024, more.writer-base.writer, 32)
	assert.InDelta(t, 48, more.reader, 24, "gzip's window is 32 KiB")
	assert.InDelta(t, 1, more.allocations-base.allocations, 0.3)
}

func TestCodersWriteIntoTheGivenBuffer(t *testing.T) {
	data := datagen.New(1).Geometric(10000)
	encoded, decoded := make([]byte, 2*len(data)), make([]byte, 2*len(data))
	for _, c := range allCoders {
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
func fakeCoder(encode, decode func(dst, src []byte, size int) ([]byte, error)) entrant {
	funcs := coderFuncs{func(dst, src []byte) ([]byte, error) { return encode(dst, src, 0) }, decode}
	return entrant{new(coder), true, funcs}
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
		_, err := measure(input{data: []byte("abc")}, []entrant{fakeCoder(copyBytes, copyBytes), fakeCoder(copyBytes, fault.decode)}, workload{}, once)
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
	_, err := measure(input{data: []byte("abc")}, []entrant{slow, fakeCoder(reverse, reverse)}, workload{}, schedule{time: time.Nanosecond, rounds: 3})
	require.NoError(t, err)
	assert.Equal(t, 1, encodes)
	assert.Equal(t, 3, decodes)
}
