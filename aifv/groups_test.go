package aifv_test

import (
	"bytes"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

// groupSizes returns the decoded size of each group in input.
func groupSizes(t testing.TB, input []byte) (sizes []int) {
	for _, b := range itemsOf(t, input, format.Block) {
		if b.Link != format.Linked {
			sizes = append(sizes, 0)
		}
		sizes[len(sizes)-1] += b.Size
	}
	return sizes
}

func TestSizesOfGroups(t *testing.T) {
	zeros := make([]byte, 17*mib)
	for _, c := range []struct {
		options aifv.WriterOptions
		want    []int
	}{
		{aifv.WriterOptions{}, []int{4 * mib, 5}},
		{aifv.WriterOptions{Level: 7}, []int{16 * mib, 5}},
		{aifv.WriterOptions{Level: 9, WindowSize: 5000}, []int{5000, 5000, 5}},
		{aifv.WriterOptions{Level: 1, WindowSize: 5 * mib}, []int{5 * mib, 5}},
		{aifv.WriterOptions{BlockSize: 5000}, []int{5000, 5000, 5}},
		{aifv.WriterOptions{BlockSize: 5000, WindowSize: 15000}, []int{15000, 5005}},
		{aifv.WriterOptions{BlockSize: 5000, WindowSize: 5001}, []int{5000, 5000}},
		{aifv.WriterOptions{BlockSize: mib, WindowSize: 5000}, []int{5000, 5000}},
		{aifv.WriterOptions{Index: true}, []int{256 * kib, 256 * kib, 5}},
		{aifv.WriterOptions{Index: true, WindowSize: mib}, []int{mib, mib, 5}},
		{aifv.WriterOptions{NoMatches: true, WindowSize: mib}, []int{256 * kib, 256 * kib}},
		{aifv.WriterOptions{NoFilters: true, WindowSize: 5000}, []int{5000, 5000}},
	} {
		var starts []uint64
		size := 0
		for _, n := range c.want {
			starts, size = append(starts, uint64(size)), size+n
		}
		frame := encode(t, zeros[:size], &c.options)
		require.Equal(t, c.want, groupSizes(t, frame), "%+v", c.options)
		requireDecodes(t, zeros[:size], frame)
		for _, index := range itemsOf(t, frame, format.Index) {
			var listed []uint64
			for checkpoint := range index.Checkpoints() {
				listed = append(listed, checkpoint.Position)
			}
			require.Equal(t, append(starts, uint64(size)), listed)
		}
	}
}

func TestWhenFlushEndsAGroup(t *testing.T) {
	const message = 100 * kib
	data := logs(7 * message)
	eachConcurrency(t, func(t *testing.T, workers int) {
		for _, c := range []struct {
			options aifv.WriterOptions
			want    []int
		}{
			{aifv.WriterOptions{}, []int{3 * message, 3 * message, message}},
			{aifv.WriterOptions{WindowSize: 550 * kib}, []int{550 * kib, 150 * kib}},
			{aifv.WriterOptions{Index: true}, slices.Repeat([]int{message}, 7)},
		} {
			c.options.Concurrency = workers
			frame := flushed(t, data, message, &c.options)
			require.Equal(t, c.want, groupSizes(t, frame), "%+v", c.options)
			requireDecodes(t, data, frame)
		}
	})
}

func TestHistoryOutlivesAFlush(t *testing.T) {
	message := flat(1000)
	data := bytes.Repeat(message, 20)
	eachConcurrency(t, func(t *testing.T, workers int) {
		for level := 1; level <= aifv.BestCompression; level++ {
			frame := flushed(t, data, len(message), &aifv.WriterOptions{Level: level, Concurrency: workers})
			require.Less(t, len(frame), 2*len(message), "level %d", level)
			requireDecodes(t, data, frame)
		}
	})
}

func TestOnlyAGroupThatMayGoOnIsMarked(t *testing.T) {
	links := func(frame []byte) (links []format.Link) {
		for _, b := range itemsOf(t, frame, format.Block) {
			links = append(links, b.Link)
		}
		return links
	}
	zeros := make([]byte, 2*small+1)
	eachConcurrency(t, func(t *testing.T, workers int) {
		o := &aifv.WriterOptions{BlockSize: small, WindowSize: 2 * small, Concurrency: workers}
		for size, want := range map[int][]format.Link{
			100:         {format.Lone},
			small:       {format.Lone},
			small + 1:   {format.First, format.Linked},
			2*small + 1: {format.First, format.Linked, format.Lone},
		} {
			var out bytes.Buffer
			z := newWriter(t, &out, o)
			write(t, z, zeros[:size])
			require.NoError(t, z.Close())
			require.Equal(t, want, links(out.Bytes()), size)
			requireBytes(t, encode(t, zeros[:size], o), out.Bytes())
		}
		require.Equal(t, []format.Link{format.First}, links(flushed(t, zeros[:100], 100, o)))
	})
}

// A job cannot take all the blocks of such a group, so several must decode it in turn.
func TestGroupsOfManyTinyBlocks(t *testing.T) {
	data := logs(60_000)
	frame := flushed(t, data, 5, &aifv.WriterOptions{WindowSize: 25_000})
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		got, err := decode(frame, aifv.ReaderOptions{})
		require.NoError(t, err)
		requireBytes(t, data, got)
	})
}

func TestBrokenGroupsAreRefused(t *testing.T) {
	data := logs(6 * 500)
	frame := flushed(t, data, 500, nil)
	blocks := itemsOf(t, frame, format.Block)
	at := func(i int) int64 { return blocks[i].Offset }

	long := encode(t, make([]byte, format.MaxGroupSize), &aifv.WriterOptions{Level: 1, WindowSize: format.MaxGroupSize})
	end := itemsOf(t, long, format.FrameEnd)[0].Offset
	_, err := aifv.Decode(nil, slices.Concat(long[:end], frame[at(1):]), nil)
	require.ErrorContains(t, err, "group is larger than 16 MiB")

	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		for name, c := range map[string]struct {
			input    []byte
			verified int // blocks
			offset   int64
		}{
			"no first block":     {slices.Concat(frame[:at(0)], frame[at(1):]), 0, at(0)},
			"in the next frame":  {slices.Concat(frame, frame[:at(0)], frame[at(1):]), 6, int64(len(frame)) + at(0)},
			"dropped":            {slices.Concat(frame[:at(2)], frame[at(3):]), 2, at(2)},
			"last one dropped":   {slices.Concat(frame[:at(5)], frame[blocks[5].End():]), 5, at(5)},
			"repeated":           {slices.Concat(frame[:at(3)], frame[at(2):]), 3, at(3)},
			"first one repeated": {slices.Concat(frame[:at(1)], frame[at(0):]), 1, at(1)},
			"swapped":            {slices.Concat(frame[:at(2)], frame[at(3):at(4)], frame[at(2):at(3)], frame[at(4):]), 2, at(2)},
		} {
			got, err := decode(c.input, aifv.ReaderOptions{})
			var fault *aifv.OffsetError
			require.ErrorAs(t, err, &fault, name)
			require.Regexp(t, "corrupt input|invalid checksum", err, name)
			require.Equal(t, c.offset, fault.Offset, name)
			requireBytes(t, data[:500*c.verified], got, name)
		}
	})
}

func TestFullGroupsAreWrittenWhileTheInputPauses(t *testing.T) {
	data := logs(5*small + 9)
	for _, batch := range []int{small, 2 * small, 100 * small} {
		setBatchSize(t, batch)
		for _, workers := range []int{2, 16} {
			o := &aifv.WriterOptions{WindowSize: small, Concurrency: workers}
			want := encode(t, data, o)
			blocks := itemsOf(t, want, format.Block)
			synctest.Test(t, func(t *testing.T) {
				var out bytes.Buffer
				z := newWriter(t, &out, o)
				for piece := range slices.Chunk(data, 1000) {
					write(t, z, piece)
				}
				write(t, z, nil)
				synctest.Wait() // for the workers
				write(t, z, nil)
				requireBytes(t, want[:blocks[len(blocks)-1].Offset], out.Bytes(), batch, workers)
				require.NoError(t, z.Close())
				requireBytes(t, want, out.Bytes())
			})
		}
	}
}
