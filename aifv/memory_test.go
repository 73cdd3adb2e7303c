package aifv_test

import (
	"bytes"
	"io"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

// allocated returns the bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestBuffersAreSizedToTheData(t *testing.T) {
	data := skewed(100)
	for _, workers := range []int{1, 64} {
		var out bytes.Buffer
		require.Less(t, allocated(func() {
			z := newWriter(t, &out, &aifv.WriterOptions{BlockSize: format.MaxBlockSize, Concurrency: workers})
			_, err := z.ReadFrom(bytes.NewReader(data))
			require.NoError(t, err)
			require.NoError(t, z.Close())
		}), uint64(64<<10))
		require.Less(t, allocated(func() {
			_, err := newReader(t, &out, &aifv.ReaderOptions{Concurrency: workers}).WriteTo(io.Discard)
			require.NoError(t, err)
		}), uint64(64<<10))
	}
}

func TestDeclaredSizesAreNotTrusted(t *testing.T) {
	input := format.Version1.AppendFrameHeader(nil)
	for range 1000 {
		input = append(format.BlockHeader{Size: format.MaxBlockSize, ContentSize: 2}.Append(input), "\x00\x00SUMS"...)
	}
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		require.Less(t, allocated(func() {
			_, err := decode(input, aifv.ReaderOptions{MaxSize: 1 << 20})
			require.ErrorIs(t, err, aifv.ErrTooLarge)
		}), uint64(64<<10))
		require.Less(t, allocated(func() {
			_, err := decode(input, aifv.ReaderOptions{})
			require.ErrorIs(t, err, aifv.ErrCorrupt)
		}), uint64(7*format.MaxBlockSize)) // two blocks for each of three workers
	})
}

func TestAMillionEmptyFramesNeedNoMemory(t *testing.T) {
	input := append(bytes.Repeat(encode(t, nil, nil), 1e6), encode(t, []byte("end"), nil)...)
	require.Less(t, allocated(func() {
		got, err := io.ReadAll(newReader(t, bytes.NewReader(input), nil))
		require.NoError(t, err)
		require.Equal(t, "end", string(got))
		got, err = aifv.Decode(nil, input, nil)
		require.NoError(t, err)
		require.Equal(t, "end", string(got))
		require.EqualValues(t, 3, newReaderAt(t, bytes.NewReader(input)).Size())
	}), uint64(256<<10))
}

func TestNoAllocationInSteadyState(t *testing.T) {
	if raceEnabled {
		t.Skip("the race detector empties pools at random")
	}
	data := skewed(20*small + 5)
	eachConcurrency(t, func(t *testing.T, workers int) {
		for _, c := range codecs(t, data, aifv.WriterOptions{BlockSize: small, Index: true, Concurrency: workers}, 0) {
			// A worker allocates its coder whenever it first gets a job, which may be late.
			allocs := 1.0
			for try := 0; allocs > 0 && try < 2*workers; try++ {
				allocs = testing.AllocsPerRun(20, c.run)
			}
			require.Zero(t, allocs, c.name)
		}
	})
}
