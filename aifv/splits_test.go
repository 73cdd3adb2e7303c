package aifv_test

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

func readSplit(part []byte, s aifv.Split, o *aifv.ReaderOptions) ([]byte, error) {
	z, err := aifv.NewSplitReader(bytes.NewReader(part), s, o)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(z)
}

func TestSplitsCoverTheDataAndDecodeAlone(t *testing.T) {
	setBatchSize(t, small)
	d, _ := someDictionaries(t)
	piece := logs(10*small + 5)
	data, input := slices.Clone(piece), annotated(t, piece)
	for version := 1; version <= 3; version++ {
		old, frame := released(t, version)
		data, input = append(data, old...), append(input, frame...)
	}
	for _, o := range []aifv.WriterOptions{{WindowSize: 2 * small, Rsyncable: true}, {BlockSize: small, WindowSize: 2 * small, Dictionary: d, Index: true}} {
		data, input = append(data, piece...), slices.Concat(input, encode(t, nil, nil), encode(t, piece, &o))
	}
	z, err := aifv.NewReaderAtOptions(bytes.NewReader(input), int64(len(input)), holding(d))
	require.NoError(t, err)
	for _, length := range []int64{0, 3000, 1 << 40} {
		splits, err := z.Splits(length)
		require.NoError(t, err)
		var position int64
		var sizes []int
		for i, s := range splits {
			require.Equal(t, position, s.Position)
			require.True(t, s.Length >= length || i == len(splits)-1)
			position, sizes = position+s.Size, append(sizes, int(s.Size))
			// It reads no further than the Split even if it could.
			for workers, part := range map[int][]byte{1: bytesOf(input, s), 3: input[s.Offset:]} {
				got, err := readSplit(part, s, &aifv.ReaderOptions{Dictionaries: []*aifv.Dictionary{d}, Concurrency: workers})
				require.NoError(t, err)
				requireBytes(t, dataOf(data, s), got, s)
			}
		}
		require.EqualValues(t, len(data), position)
		if length == 0 {
			require.Equal(t, groupSizes(t, input), sizes)
			var missing *aifv.MissingDictionaryError
			_, err = readSplit(nil, splits[len(splits)-1], nil)
			require.ErrorAs(t, err, &missing)
		}
	}
}

func TestListingSplitsReadsNothingMore(t *testing.T) {
	for _, index := range []bool{false, true} {
		source := &countingSource{Reader: bytes.NewReader(encode(t, flat(30*small), &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small, Index: index}))}
		z := newReaderAt(t, source)
		source.calls.Store(0)
		splits, err := z.Splits(0)
		require.NoError(t, err)
		require.Len(t, splits, 10)
		require.Zero(t, source.calls.Load())
	}
}

func TestASplitIsVerified(t *testing.T) {
	data := flat(200)
	frame := flushed(t, data, 20, &aifv.WriterOptions{BlockSize: small})
	splits, err := newReaderAt(t, bytes.NewReader(frame)).Splits(100)
	require.NoError(t, err)
	s := splits[1]
	part := bytesOf(frame, s)
	requireFails := func(part []byte, s aifv.Split, context any) {
		got, err := readSplit(part, s, nil)
		require.Error(t, err, context)
		require.True(t, bytes.HasPrefix(dataOf(data, splits[1]), got), context)
	}
	for i := range part {
		requireFails(part[:i], s, i)
		for bit := range 8 {
			requireFails(slices.Concat(part[:i], []byte{part[i] ^ 1<<bit}, part[i+1:]), s, i)
		}
	}
	requireFails(bytesOf(frame, splits[2]), s, "the bytes of another")
	for i, change := range []func(s *aifv.Split){
		func(s *aifv.Split) { s.Size++ }, func(s *aifv.Split) { s.Size-- }, func(s *aifv.Split) { s.Length-- }, func(s *aifv.Split) { s.Length++ },
		func(s *aifv.Split) { s.FramePosition++ }, func(s *aifv.Split) { s.Version = int(format.Version3) }, func(s *aifv.Split) { s.Version = 99 },
		func(s *aifv.Split) { *s = aifv.Split{} }, func(s *aifv.Split) { s.Offset = -1 },
	} {
		wrong := s
		change(&wrong)
		requireFails(part, wrong, i)
	}
}
