package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

// measure makes one pass over one input.
func measure(in input, entrants []entrant, w workload) (fileResults, error) {
	r := race{workload: w, entrants: entrants}
	if err := r.enter(in); err != nil {
		return fileResults{}, err
	}
	files, err := r.run(1, func(string) {})
	if err != nil {
		return fileResults{}, err
	}
	return files[0], nil
}

func TestEveryCoderRoundTrips(t *testing.T) {
	s := datagen.New(1)
	for _, c := range allCoders {
		inputs := [][]byte{{7}, slices.Concat(s.Geometric(3000), make([]byte, 2000), s.Noise(2000))}
		if c.longestPiece == blockSize {
			inputs = append(inputs, []byte{7, 8}, s.Geometric(13), s.Scores(blockSize+1, 95))
		}
		for _, w := range []workload{{}, {messageSize: 1000}, {flushEvery: 1000}} {
			if c.streams == nil && w.flushEvery > 0 {
				continue
			}
			for _, data := range inputs {
				f, err := measure(input{data: data}, []entrant{{coder: c}}, w)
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

	if _, err := exec.LookPath("zstd"); err != nil {
		t.Skip(err)
	}
	in, entrants := input{data: datagen.New(1).JSON(40000)}, mustParse(t, "-n0", "-d200").entrants()
	without, err := measure(in, entrants, workload{messageSize: 200})
	require.NoError(t, err)
	with, err := measure(in, entrants, workload{messageSize: 200, dictionary: true})
	require.NoError(t, err)
	for _, e := range entrants {
		assert.Less(t, e.figures([]fileResults{with}).size, 0.7*e.figures([]fileResults{without}).size, e.name)
	}
}

func TestUnframedCodersPayNoFraming(t *testing.T) {
	data := slices.Concat(datagen.New(1).Noise(blockSize), bytes.Repeat([]byte{9}, blockSize+5))
	f, err := measure(input{data: data}, mustParse(t, "-n0", "-chuff0,fse").entrants(), workload{})
	require.NoError(t, err)
	assert.Equal(t, map[string]result{"huff0": {Size: blockSize + 2}, "fse": {Size: blockSize + 2}}, f.Results)
}

// A hoarder is gzip's writer with a mebibyte more.
type hoarder struct {
	*gzip.Writer
	hoard []byte
}

func TestMemoryOfStreams(t *testing.T) {
	plain, hoarding := &coder{name: "plain", streams: &gzipStreams}, &coder{name: "hoarding", streams: &streamMaker{
		newWriter: func() (streamWriter, error) { return &hoarder{gzip.NewWriter(nil), make([]byte, 1<<20)}, nil },
		newReader: gzipStreams.newReader,
	}}
	f, err := measure(input{data: datagen.New(1).Text(10000)}, []entrant{{coder: plain, timed: true}, {coder: hoarding, timed: true}}, workload{flushEvery: 100})
	require.NoError(t, err)
	base, more := plain.memoryFigures([]fileResults{f}), hoarding.memoryFigures([]fileResults{f})
	assert.InDelta(t, 1024, more.writer-base.writer, 32)
	assert.InDelta(t, 48, more.reader, 24, "gzip's window is 32 KiB")
}

func TestCodersWriteIntoTheGivenBuffer(t *testing.T) {
	data := datagen.New(1).Geometric(10000)
	encoded, decoded := make([]byte, 2*len(data)), make([]byte, 2*len(data))
	for _, c := range allCoders {
		funcs, err := c.open(nil)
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
	return entrant{&coder{open: func([]byte) (coderFuncs, error) { return funcs, nil }}, true}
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
		_, err := measure(input{data: []byte("abc")}, []entrant{fakeCoder(copyBytes, copyBytes), fakeCoder(copyBytes, fault.decode)}, workload{})
		assert.ErrorIs(t, err, fault.want, name)
	}
}

// callsOf runs three passes over two files, and returns the calls of a coder after its warm-up.
func callsOf(t *testing.T, encodeLimit time.Duration) string {
	var calls []string
	logged := func(direction string) func(dst, src []byte, size int) ([]byte, error) {
		return func(dst, src []byte, size int) ([]byte, error) {
			calls = append(calls, direction+string(src[:1]))
			time.Sleep(time.Millisecond) // so that any clock advances
			return copyBytes(dst, src, size)
		}
	}
	// The other coder leaves different bytes in the shared buffer.
	reverse := func(dst, src []byte, _ int) ([]byte, error) {
		dst = append(dst, src...)
		slices.Reverse(dst)
		return dst, nil
	}
	r := race{entrants: []entrant{fakeCoder(logged("e"), logged("d")), fakeCoder(reverse, reverse)}, encodeLimit: encodeLimit}
	require.NoError(t, r.enter(input{data: []byte("1abc")}))
	require.NoError(t, r.enter(input{data: []byte("2de")}))
	_, err := r.run(3, func(string) {})
	require.NoError(t, err)
	return strings.Join(calls[2:], " ")
}

func TestEachFileIsCodedOnceInAPass(t *testing.T) {
	assert.Equal(t, "e1 e2 d1 d2 e1 e2 d1 d2 e1 e2 d1 d2", callsOf(t, time.Hour))
}

func TestASlowEncoderStopsButItsDecoderGoesOn(t *testing.T) {
	assert.Equal(t, "e1 e2 d1 d2 d1 d2 d1 d2", callsOf(t, 0))
}
