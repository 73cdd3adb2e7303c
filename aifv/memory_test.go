package aifv_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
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
	if raceEnabled {
		t.Skip("under the race detector, growing a slice allocates twice")
	}
	data := skewed(100)
	requireDecodes(t, data, encode(t, data, nil)) // builds the tables that all streams share
	for _, workers := range []int{1, 64} {
		var out bytes.Buffer
		require.Less(t, allocated(func() {
			z := newWriter(t, &out, &aifv.WriterOptions{BlockSize: format.MaxBlockSize, Concurrency: workers})
			write(t, z, data)
			require.NoError(t, z.Close())
		}), uint64(72<<10))
		require.Less(t, allocated(func() {
			_, err := io.Copy(io.Discard, newReader(t, &out, &aifv.ReaderOptions{Concurrency: workers}))
			require.NoError(t, err)
		}), uint64(64<<10))
	}
}

func TestDeclaredSizesAreNotTrusted(t *testing.T) {
	input := format.AppendFrameHeader(nil)
	for range 1000 {
		input = append(format.BlockHeader{Size: format.MaxBlockSize, ContentSize: 2}.Append(input), "\x00\x00SUMS"...)
	}
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		require.Less(t, allocated(func() {
			_, err := decode(input, aifv.ReaderOptions{MaxSize: 1 << 20})
			require.ErrorIs(t, err, aifv.ErrTooLarge)
		}), uint64(64<<10))
		require.Less(t, allocated(func() {
			_, err := decode(input, aifv.ReaderOptions{MaxSize: math.MaxInt64})
			require.ErrorIs(t, err, aifv.ErrCorrupt)
		}), uint64(7*format.MaxBlockSize)) // two blocks for each of three workers
	})
}

func TestDecodeHasALimitByDefault(t *testing.T) {
	zeros := encode(t, make([]byte, 4*mib), &aifv.WriterOptions{BlockSize: 4 * mib})
	requireRefused := func(input []byte, limit int) {
		require.Less(t, allocated(func() {
			got, err := aifv.Decode(nil, input, nil)
			require.Empty(t, got)
			require.ErrorIs(t, err, aifv.ErrTooLarge)
			require.ErrorContains(t, err, fmt.Sprint("limit of ", limit, ": set ReaderOptions.MaxSize"))
		}), uint64(64*kib))
	}
	requireRefused(bytes.Repeat(zeros, 257), 1<<30)
	long := append(bytes.Repeat(zeros, 500), encode(t, flat(3*mib/2), nil)...)
	requireRefused(long, 1024*len(long))

	// The damage shows that Decode has got past the limit, without the cost of a gibibyte.
	zeros[itemsOf(t, zeros, format.Block)[0].End()-1] ^= 1
	for copies, maxSize := range map[int]int64{256: 0, 257: math.MaxInt64} {
		_, err := aifv.Decode(nil, bytes.Repeat(zeros, copies), &aifv.ReaderOptions{MaxSize: maxSize})
		require.ErrorIs(t, err, aifv.ErrChecksum)
	}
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

func TestAGroupTakesMemoryOnlyAsItIsVerified(t *testing.T) {
	input := format.AppendFrameHeader(nil)
	for _, link := range []format.Link{format.First, format.Linked, format.Linked, format.Linked} {
		input = append(format.BlockHeader{Size: mib, ContentSize: 2, Link: link}.Append(input), "\x00\x00SUMS"...)
	}
	valid := encode(t, make([]byte, 4*mib), &aifv.WriterOptions{BlockSize: 64 * kib, WindowSize: 4 * mib})
	eachConcurrency(t, func(t *testing.T, workers int) {
		read := func(input []byte, maxSize int64, want error) uint64 {
			return allocated(func() {
				z := newReader(t, bytes.NewReader(input), &aifv.ReaderOptions{MaxSize: maxSize, Concurrency: workers})
				_, err := io.Copy(io.Discard, z)
				require.ErrorIs(t, err, want)
			})
		}
		require.Less(t, read(input, 0, aifv.ErrCorrupt), uint64(mib+128*kib))
		require.Less(t, read(valid, 64*kib, aifv.ErrTooLarge), uint64(128*kib))
	})
}

func TestNoAllocationInSteadyState(t *testing.T) {
	if raceEnabled {
		t.Skip("the race detector empties pools at random")
	}
	data := slices.Concat(skewed(10*small), logs(10*small+5))
	eachGrouping(t, func(t *testing.T, o aifv.WriterOptions) {
		o.Index = true
		for _, c := range codecs(t, data, o, 0) {
			// A worker allocates its coder whenever it first gets a job, which may be late.
			allocs := 1.0
			for try := 0; allocs > 0 && try < 2*o.Concurrency; try++ {
				allocs = testing.AllocsPerRun(20, c.run)
			}
			require.Zero(t, allocs, c.name)
		}
	})
}

// liveBytes returns the size of the heap after so many collections. Two empty the pools.
func liveBytes(collections int) int {
	for range collections {
		runtime.GC()
	}
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int(m.HeapAlloc)
}

// held returns how many bytes of memory the stream that use returns keeps alive.
func held(use func() io.Closer) int {
	before := liveBytes(2)
	z := use()
	defer runtime.KeepAlive(z)
	defer runtime.KeepAlive(use) // and so the inputs that it refers to
	return liveBytes(2) - before
}

func TestMemoryOfABusyStream(t *testing.T) {
	if testing.Short() || raceEnabled {
		t.Skip("takes seconds")
	}
	data := slices.Concat(logs(4*mib), numeric(4*mib), flat(16*mib))
	frame := encode(t, data, nil)
	for _, workers := range []int{1, 2} {
		require.LessOrEqual(t, held(func() io.Closer {
			z := newWriter(t, io.Discard, &aifv.WriterOptions{Concurrency: workers})
			_, err := io.Copy(z, plain{bytes.NewReader(data)})
			require.NoError(t, err)
			require.NoError(t, z.Flush())
			return z
		}), workers*32*mib)
		require.LessOrEqual(t, held(func() io.Closer {
			z := newReader(t, plain{bytes.NewReader(frame)}, &aifv.ReaderOptions{Concurrency: workers})
			_, err := io.Copy(io.Discard, z)
			require.NoError(t, err)
			return z
		}), workers*32*mib)
	}
}

func TestMemoryOfAStreamThatIsFlushedOften(t *testing.T) {
	messages := logs(300 * kib)
	for name, c := range map[string]struct{ snapshot, size, rounds int }{
		"small messages":    {0, 256, 2},
		"after a large one": {mib, 8 * kib, 32},
	} {
		t.Run(name, func(t *testing.T) {
			snapshot := logs(c.snapshot)
			out := bytes.NewBuffer(make([]byte, 0, 5*mib))
			var w *aifv.Writer
			send := func() {
				for rest := messages; len(rest) >= c.size; rest = rest[c.size:] {
					w.Write(rest[:c.size])
					w.Flush()
				}
			}
			require.LessOrEqual(t, held(func() io.Closer {
				w = aifv.NewWriter(out)
				write(t, w, snapshot)
				for range c.rounds {
					send()
				}
				return w
			}), 1*mib)
			require.Zero(t, testing.AllocsPerRun(2, send))
			require.NoError(t, w.Flush())

			var r *aifv.Reader
			got := make([]byte, len(messages)/c.size*c.size)
			receive := func() {
				if _, err := io.ReadFull(r, got); err != nil || !bytes.HasPrefix(messages, got) {
					t.Fatal("wrong data", err)
				}
			}
			require.LessOrEqual(t, held(func() io.Closer {
				r = newReader(t, out, nil)
				_, err := io.CopyN(io.Discard, r, int64(c.snapshot))
				require.NoError(t, err)
				for range c.rounds {
					receive()
				}
				return r
			}), 384*kib)
			require.Zero(t, testing.AllocsPerRun(2, receive))
		})
	}
}

func TestLargeBuffersAreGivenUpOnceOnlySmallInputsCome(t *testing.T) {
	large, short := logs(2*mib), logs(100)
	wo, ro := &aifv.WriterOptions{Level: 1, WindowSize: mib, Concurrency: 2}, &aifv.ReaderOptions{Concurrency: 2}
	w, r := newWriter(t, nil, wo), newReader(t, bytes.NewReader(encode(t, nil, nil)), ro)
	use := func(data []byte) {
		frame := encode(t, data, wo)
		_, err := aifv.Decode(nil, frame, ro)
		require.NoError(t, err)
		_, err = newReaderAt(t, bytes.NewReader(frame)).ReadAt(make([]byte, len(data)), 0)
		require.NoError(t, err)
		w.Reset(io.Discard)
		require.NoError(t, w.WriteSkippable(0, data))
		write(t, w, data)
		require.NoError(t, w.Close())
		require.NoError(t, r.Reset(bytes.NewReader(frame)))
		_, err = io.Copy(io.Discard, r)
		require.NoError(t, err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that each pool has one item
	before := liveBytes(2)
	use(large)
	for range 20 {
		use(short)
	}
	require.Less(t, liveBytes(1)-before, 512*kib)
	runtime.KeepAlive(use)
	runtime.KeepAlive(large)
}

func TestMixedSizesKeepTheirBuffers(t *testing.T) {
	data := make([]byte, mib)
	sizes := slices.Concat([]int{mib}, slices.Repeat([]int{100, 100, 64 * kib}, 20))
	z := aifv.NewWriter(nil)
	require.Zero(t, testing.AllocsPerRun(2, func() {
		for _, size := range sizes {
			z.Reset(io.Discard)
			z.Write(data[:size])
			z.Close()
		}
	}))
}

func TestAPipeThatChangesPaceKeepsItsBuffers(t *testing.T) {
	const groupSize, burst, lull, rounds = 256 * kib, 48, 24, 4
	const roundSize = (burst + lull) * groupSize
	setBatchSize(t, small)
	data := bytes.Repeat(logs(kib), rounds*roundSize/kib)
	frame := encode(t, data, &aifv.WriterOptions{Level: 1, BlockSize: groupSize / 4, WindowSize: groupSize})

	// A long skippable frame comes first, so that the buffer for the source starts at its full size.
	// In each round, a burst of groups comes in one Read, and the groups of a lull in one Read each.
	arrivals := []io.Reader{bytes.NewReader(format.AppendApplicationFrame(nil, 0, make([]byte, 2*mib)))}
	var start int64
	for _, b := range itemsOf(t, frame, format.Block) {
		if b.Link == format.First && b.Position%roundSize >= burst*groupSize {
			arrivals, start = append(arrivals, bytes.NewReader(frame[start:b.Offset])), b.Offset
		}
	}
	arrivals = append(arrivals, bytes.NewReader(frame[start:]))

	z := newReader(t, io.MultiReader(arrivals...), &aifv.ReaderOptions{Concurrency: 2})
	skip := func(n int) {
		_, err := io.CopyN(io.Discard, z, int64(n))
		require.NoError(t, err)
	}
	skip(roundSize)
	require.Less(t, allocated(func() { skip((rounds - 1) * roundSize) }), uint64(2*groupSize))
}

func TestTheEndOfALongGroupIsNotBatchedWithTheNext(t *testing.T) {
	const groupSize, blockSize, groups = 2 * mib, 256 * kib, 12
	frame := encode(t, make([]byte, groups*groupSize), &aifv.WriterOptions{BlockSize: blockSize, WindowSize: groupSize})
	// The skippable frame makes the Reader buffer its source, and so read ahead. The source pauses
	// before the last block of the last group but one, when every job has its buffer.
	head := format.AppendApplicationFrame(nil, 0, make([]byte, 128*kib))
	pause := itemsOf(t, frame, format.Block)[(groups-1)*groupSize/blockSize-1]
	source := io.MultiReader(bytes.NewReader(head), bytes.NewReader(frame[:pause.Offset]), bytes.NewReader(frame[pause.Offset:]))
	z := newReader(t, source, &aifv.ReaderOptions{Concurrency: 2})
	_, err := io.CopyN(io.Discard, z, int64(pause.Position))
	require.NoError(t, err)
	require.Less(t, allocated(func() {
		_, err := io.Copy(io.Discard, z)
		require.NoError(t, err)
	}), uint64(groupSize))
}

// A drainingSource reports the first half of its bytes as buffered, and none of the others.
type drainingSource struct{ *bytes.Reader }

func (s drainingSource) Buffered() int { return max(s.Len()-int(s.Size()/2), 0) }

func TestASourceWithALargeBufferIsNotBufferedAgain(t *testing.T) {
	frame := encode(t, flat(10*mib), &aifv.WriterOptions{BlockSize: 128 * kib})
	z := newReader(t, drainingSource{bytes.NewReader(frame)}, &aifv.ReaderOptions{Concurrency: 2})
	_, err := io.CopyN(io.Discard, z, 4*mib)
	require.NoError(t, err)
	require.Less(t, allocated(func() {
		_, err := io.Copy(io.Discard, z)
		require.NoError(t, err)
	}), uint64(mib))
}
