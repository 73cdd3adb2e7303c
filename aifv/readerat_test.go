package aifv_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/forge"
)

// A countingSource counts what is read from it, and fails the call numbered failAt.
type countingSource struct {
	*bytes.Reader
	calls, bytes atomic.Int64
	failAt       int64
}

func (m *countingSource) ReadAt(p []byte, off int64) (int, error) {
	if m.calls.Add(1) == m.failAt {
		return 0, errBroken
	}
	m.bytes.Add(int64(len(p)))
	return m.Reader.ReadAt(p, off)
}

func TestReadAtAnyRange(t *testing.T) {
	data := slices.Concat(logs(40*small), flat(10*small+77))
	indexed := &aifv.WriterOptions{BlockSize: small, Index: true}
	bare := &aifv.WriterOptions{BlockSize: 3 * small}
	linked := &aifv.WriterOptions{BlockSize: small, WindowSize: 7 * small, Index: true}
	a, b := data[:100_001], data[100_001:]
	for name, input := range map[string][]byte{
		"indexed":       encode(t, data, indexed),
		"bare":          encode(t, data, bare),
		"all indexed":   slices.Concat(encode(t, a, indexed), encode(t, nil, indexed), encode(t, b, indexed), encode(t, nil, indexed)),
		"last indexed":  slices.Concat(encode(t, nil, nil), encode(t, a, bare), encode(t, b, indexed)),
		"first indexed": slices.Concat(encode(t, a, indexed), encode(t, b, bare), encode(t, nil, nil)),
		"linked":        encode(t, data, linked),
		"flushed":       slices.Concat(flushed(t, a, 700, nil), flushed(t, b, 700, linked)),
		"annotated":     annotated(t, data),
	} {
		t.Run(name, func(t *testing.T) {
			z := newReaderAt(t, bytes.NewReader(input))
			require.EqualValues(t, len(data), z.Size())
			var wg sync.WaitGroup
			for seed := range uint64(4) {
				wg.Go(func() {
					rng := rand.New(rand.NewPCG(seed, 0))
					for range 200 {
						off, p := rng.IntN(len(data)+10), make([]byte, 1+rng.IntN(1<<rng.IntN(16)))
						want := make([]byte, len(p))
						wantN, wantErr := bytes.NewReader(data).ReadAt(want, int64(off))
						n, err := z.ReadAt(p, int64(off))
						assert.Equal(t, wantErr, err)
						assert.True(t, bytes.Equal(want[:wantN], p[:n]), "%d bytes at %d", len(p), off)
					}
				})
			}
			wg.Wait()
			require.NoError(t, iotest.TestReader(io.NewSectionReader(z, 99_000, 2*small), data[99_000:][:2*small]))
			_, err := z.ReadAt(nil, -1)
			require.ErrorContains(t, err, "negative")
		})
	}
}

func TestReaderAtWithNoSource(t *testing.T) {
	_, err := aifv.NewReaderAt(nil, 100)
	require.ErrorContains(t, err, "no source")
	var zero aifv.ReaderAt
	require.Zero(t, zero.Size())
	_, err = zero.ReadAt(make([]byte, 1), 0)
	require.ErrorContains(t, err, "no source")
}

func TestReaderAtReadsOnlyWhatItNeeds(t *testing.T) {
	const blocks = 200
	data := flat(blocks * small)
	for _, index := range []bool{false, true} {
		frame := encode(t, data, &aifv.WriterOptions{BlockSize: small, Index: index})
		source := &countingSource{Reader: bytes.NewReader(slices.Concat(frame, frame))}
		z := newReaderAt(t, source)
		require.Less(t, source.bytes.Swap(0), source.Size()/50)
		if index {
			require.Less(t, source.calls.Load(), int64(20))
		}
		_, err := z.ReadAt(make([]byte, 10), 250*small+5)
		require.NoError(t, err)
		require.Less(t, source.bytes.Swap(0), int64(small+100))

		// Two interleaved readers fetch each block of their frame once.
		first, second := io.NewSectionReader(z, 0, blocks*small), io.NewSectionReader(z, blocks*small, blocks*small)
		got := make([]byte, 100)
		for want := range slices.Chunk(data, len(got)) {
			for _, r := range []io.Reader{first, second} {
				_, err := io.ReadFull(r, got)
				require.NoError(t, err)
				requireBytes(t, want, got)
			}
		}
		require.Less(t, source.bytes.Load(), source.Size()*21/20)
	}
}

func TestReaderAtDecodesAGroupOnceAndOnlyAsFarAsItNeeds(t *testing.T) {
	const group = 50 * small
	data := flat(4 * group)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: group})
	source := &countingSource{Reader: bytes.NewReader(frame)}
	z, got := newReaderAt(t, source), make([]byte, 100)
	readAt := func(off int) {
		_, err := z.ReadAt(got, int64(off))
		require.NoError(t, err)
		requireBytes(t, data[off:][:len(got)], got)
	}
	source.bytes.Store(0)
	readAt(2*group + 2*small)
	require.Less(t, source.bytes.Load(), int64(4*small))

	for off := 0; off < group-len(got); off += len(got) {
		readAt(off)
		readAt(2*group + off)
		readAt(group + off*7919%(group-len(got)))
		readAt(4*group - len(got) - off)
	}
	require.Less(t, source.bytes.Load(), source.Size()*21/20)
}

// With few checkpoints, a read must not go back to one for each group.
func TestSequentialReadsAreLinearWithASparseIndex(t *testing.T) {
	data := flat(2000 * 10)
	var blocks []forge.Piece
	for piece := range slices.Chunk(data, 10) {
		blocks = append(blocks, forge.StoredPiece(piece))
	}
	frame := forge.FrameOf(blocks...) // of version 1, whose index may list any groups
	end := itemsOf(t, frame, format.FrameEnd)[0]
	input := append(frame, forge.IndexOf(uint64(end.Offset)-uint64(format.FrameHeaderSize), end.Position)...)
	for _, size := range []int{8, 10} { // parts of groups, and whole ones
		source := &countingSource{Reader: bytes.NewReader(input)}
		z, got := newReaderAt(t, source), make([]byte, size)
		for off := 0; off < len(data); off += size {
			_, err := z.ReadAt(got, int64(off))
			require.NoError(t, err)
			requireBytes(t, data[off:][:size], got)
		}
		require.Less(t, source.bytes.Load(), 20*source.Size())
	}
}

// Scattered reads of more groups than the cache holds, from several goroutines.
func TestReaderAtEvictsGroups(t *testing.T) {
	data := logs(100 * 2 * small)
	frame := encode(t, data, &aifv.WriterOptions{Level: 1, BlockSize: small, WindowSize: 2 * small})
	z, err := aifv.NewReaderAtOptions(bytes.NewReader(frame), int64(len(frame)), &aifv.ReaderOptions{CacheSize: 200 * kib})
	require.NoError(t, err)
	var wg sync.WaitGroup
	for seed := range uint64(4) {
		wg.Go(func() {
			rng, got := rand.New(rand.NewPCG(seed, 0)), make([]byte, 100)
			for range 300 {
				off := rng.IntN(len(data) - len(got))
				_, err := z.ReadAt(got, int64(off))
				assert.NoError(t, err)
				assert.Equal(t, data[off:][:len(got)], got)
			}
		})
	}
	wg.Wait()
}

func TestAQuarterOfAFileTakesAHandfulOfReads(t *testing.T) {
	data := bytes.Repeat(logs(mib+7), 16)
	for _, o := range []aifv.WriterOptions{{BlockSize: 64 * kib, WindowSize: 256 * kib}, {Index: true}, {BlockSize: 16 * kib}} {
		o.Level = 1
		frame := encode(t, data, &o)
		for size, most := range map[int]int64{4 * mib: 2, 32 * kib: 7, 1000: 8} {
			source := &countingSource{Reader: bytes.NewReader(frame)}
			z := newReaderAt(t, source)
			source.calls.Store(0)
			var got bytes.Buffer
			_, err := io.CopyBuffer(struct{ io.Writer }{&got}, io.NewSectionReader(z, 5*mib+99_999, 4*mib), make([]byte, size))
			require.NoError(t, err)
			requireBytes(t, data[5*mib+99_999:][:4*mib], got.Bytes())
			require.LessOrEqual(t, source.calls.Load(), most, "reads of %d with %+v", size, o)
		}
	}
}

func TestAnIndexNeverCostsMoreReadsThanItSaves(t *testing.T) {
	for _, size := range []int{0, 10, 200, 300, 600, small, 2 * small, 20 * small} {
		calls := func(index bool) int64 {
			source := &countingSource{Reader: bytes.NewReader(bytes.Repeat(encode(t, flat(size), &aifv.WriterOptions{BlockSize: small, Index: index}), 512))}
			require.EqualValues(t, 512*size, newReaderAt(t, source).Size())
			return source.calls.Load()
		}
		require.LessOrEqual(t, calls(true), calls(false), "frames of %d bytes", size)
	}
}

func TestTheCacheIsBoundedInBytes(t *testing.T) {
	const readers, group = 100, 16 * small
	data := flat(readers * 2 * group)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: group})
	got := make([]byte, small)
	for cacheSize, fits := range map[int64]bool{0: true, mib: false} {
		source := &countingSource{Reader: bytes.NewReader(frame)}
		var z *aifv.ReaderAt
		memory := held(func() io.Closer {
			var err error
			z, err = aifv.NewReaderAtOptions(source, source.Size(), &aifv.ReaderOptions{CacheSize: cacheSize})
			require.NoError(t, err)
			for off := 0; off < 2*group; off += len(got) {
				for reader := range readers {
					_, err := z.ReadAt(got, int64(2*group*reader+off))
					require.NoError(t, err)
				}
			}
			return nil
		})
		require.Equal(t, fits, source.bytes.Load() < source.Size()*11/10)
		require.Equal(t, fits, memory > 5*mib/4)
	}
}

func TestCheckpointAtALinkedBlockIsRefused(t *testing.T) {
	data := logs(6 * small)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small})
	input := format.AppendIndex(frame, checkpointsOf(t, frame))
	_, err := newReaderAt(t, bytes.NewReader(input)).ReadAt(make([]byte, 1), small)
	require.ErrorIs(t, err, aifv.ErrCorrupt)
	requireNoWrongByte(t, data, input)
}

func TestReaderAtOnAnInputThatChanges(t *testing.T) {
	data := flat(4 * small)
	input := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: 2 * small})
	input = append(input, encode(t, data, nil)...)
	z := newReaderAt(t, bytes.NewReader(input))
	_, err := z.ReadAt(make([]byte, 1), 0)
	require.NoError(t, err)
	second := itemsOf(t, input, format.Block)[1]
	format.BlockHeader{Size: small + 1, ContentSize: 2, Link: format.Linked}.Append(input[:second.Offset])
	_, err = z.ReadAt(make([]byte, 1), small)
	require.ErrorIs(t, err, aifv.ErrCorrupt)
}

// requireNoWrongByte reads input by blocks, which must each fail or be correct, and
// reports whether anything failed.
func requireNoWrongByte(t *testing.T, data, input []byte) (failed bool) {
	t.Helper()
	z, err := aifv.NewReaderAt(bytes.NewReader(input), int64(len(input)))
	if err != nil {
		return true
	}
	require.EqualValues(t, len(data), z.Size())
	p := make([]byte, small)
	for off := 0; off < len(data); off += small {
		n, err := z.ReadAt(p, int64(off))
		requireBytes(t, data[off:off+n], p[:n], off)
		failed = failed || err != nil && err != io.EOF
	}
	return failed
}

func TestReaderAtCatchesFlipsAndCuts(t *testing.T) {
	data, frame := shortFrame(t)
	betweenFrames := itemsOf(t, frame, format.Index)[0].Offset
	eachFlip(t, frame, func(damaged []byte) bool {
		// With an index it does not visit every group, and so cannot check the end marker's digest.
		digest := frame[betweenFrames-format.ChecksumSize : betweenFrames]
		return requireNoWrongByte(t, data, damaged) || !bytes.HasSuffix(damaged[:betweenFrames], digest)
	})
	for n := range int64(len(frame)) {
		if _, err := aifv.NewReaderAt(bytes.NewReader(frame), n); n == betweenFrames {
			require.NoError(t, err, "only the index is missing")
		} else {
			require.Equal(t, io.ErrUnexpectedEOF, err, "cut at %d", n)
		}
	}
	_, err := aifv.NewReaderAt(bytes.NewReader(frame), int64(len(frame))+1)
	require.Equal(t, io.ErrUnexpectedEOF, err)
	_, err = aifv.NewReaderAt(bytes.NewReader(append(frame, 0)), int64(len(frame))+1)
	require.Equal(t, &aifv.OffsetError{Offset: int64(len(frame)), Err: aifv.ErrTrailingData}, err)
}

func TestReaderAtReportsASourceErrorAndRecovers(t *testing.T) {
	data, frame := shortFrame(t)
	for failAt := int64(1); ; failAt++ {
		source := &countingSource{Reader: bytes.NewReader(frame), failAt: failAt}
		z, err := aifv.NewReaderAt(source, source.Size())
		if err != nil {
			require.Equal(t, errBroken, err)
			continue
		}
		got := make([]byte, len(data))
		if _, err = z.ReadAt(got, 0); err != nil {
			require.Equal(t, errBroken, err)
			_, err = z.ReadAt(got, 0)
		}
		require.NoError(t, err)
		requireBytes(t, data, got)
		if source.calls.Load() < failAt {
			return
		}
	}
}

func stored(t testing.TB, data []byte) []byte {
	var out bytes.Buffer
	z, err := aifv.NewWriterLevel(&out, aifv.NoCompression)
	require.NoError(t, err)
	write(t, z, data)
	require.NoError(t, z.Close())
	return out.Bytes()
}

func checkpointsOf(t testing.TB, frame []byte) (checkpoints []format.Checkpoint) {
	for _, item := range slices.Concat(itemsOf(t, frame, format.Block), itemsOf(t, frame, format.FrameEnd)) {
		checkpoints = append(checkpoints, format.Checkpoint{Offset: item.Offset, Position: item.Position})
	}
	return checkpoints
}

func TestForgedIndex(t *testing.T) {
	data := flat(6 * small)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small})
	forge := func(change func(c []format.Checkpoint)) []byte {
		c := checkpointsOf(t, frame)
		change(c)
		return format.AppendIndex(slices.Clone(frame), c)
	}
	require.False(t, requireNoWrongByte(t, data, forge(func([]format.Checkpoint) {})))
	for name, change := range map[string]func(c []format.Checkpoint){
		"offset":    func(c []format.Checkpoint) { c[2].Offset++ },
		"position":  func(c []format.Checkpoint) { c[2].Position-- },
		"total":     func(c []format.Checkpoint) { c[6].Position++ },
		"positions": func(c []format.Checkpoint) { c[2].Position++; c[3].Position++ },
	} {
		require.True(t, requireNoWrongByte(t, data, forge(change)), name)
	}

	// The blocks of a nested frame have good checksums at the same positions.
	outer := stored(t, frame)
	ends := checkpointsOf(t, outer)
	for _, inner := range checkpointsOf(t, frame)[1:] {
		inner.Offset += int64(bytes.Index(outer, frame))
		forged := format.AppendIndex(slices.Clone(outer), []format.Checkpoint{ends[0], inner, ends[1]})
		require.True(t, requireNoWrongByte(t, frame, forged))
	}
}

func TestNestedIndexIsNotUsed(t *testing.T) {
	_, inner := shortFrame(t)
	// Cut before its checksum, each of these ends with a sound indexed frame.
	for _, outer := range [][]byte{stored(t, inner), format.AppendApplicationFrame(encode(t, nil, nil), 0, inner)} {
		_, err := aifv.NewReaderAt(bytes.NewReader(outer), int64(bytes.Index(outer, inner)+len(inner)))
		require.Equal(t, io.ErrUnexpectedEOF, err)
	}
}

func TestCheckpointsAreThinned(t *testing.T) {
	data := flat(2*format.MaxCheckpoints + 1000)
	var out bytes.Buffer
	w := newWriter(t, &out, &aifv.WriterOptions{Index: true})
	for i := range data {
		w.Write(data[i : i+1])
		w.Flush()
	}
	require.NoError(t, w.Close())
	index := itemsOf(t, out.Bytes(), format.Index)[0]
	require.Equal(t, len(data)/4+1, len(slices.Collect(index.Checkpoints())))

	oneByteFrames := make([]byte, 0, 20*len(data))
	for i := range data {
		oneByteFrames, _ = aifv.Encode(oneByteFrames, data[i:i+1], nil)
	}
	for _, c := range []struct {
		input  []byte
		copies int
	}{{out.Bytes(), 3}, {out.Bytes()[:index.Offset], 1}, {oneByteFrames, 1}} {
		z := newReaderAt(t, bytes.NewReader(bytes.Repeat(c.input, c.copies)))
		got, err := io.ReadAll(io.NewSectionReader(z, 3, z.Size()))
		require.NoError(t, err)
		requireBytes(t, bytes.Repeat(data, c.copies)[3:], got)
	}
}
