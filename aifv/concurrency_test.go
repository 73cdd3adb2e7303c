package aifv_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"weak"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

func TestDroppedStreamsLeakNothing(t *testing.T) {
	data := skewed(40*small + 5)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small})
	eachConcurrency(t, func(t *testing.T, workers int) {
		var writer weak.Pointer[aifv.Writer]
		var reader weak.Pointer[aifv.Reader]
		// A bubble fails if one of its goroutines never ends.
		synctest.Test(t, func(t *testing.T) {
			w := newWriter(t, io.Discard, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small, Concurrency: workers})
			for piece := range slices.Chunk(data, small) {
				write(t, w, piece)
			}
			r := newReader(t, bytes.NewReader(frame), &aifv.ReaderOptions{Concurrency: workers})
			_, err := io.ReadFull(r, make([]byte, 20*small))
			require.NoError(t, err)
			writer, reader = weak.Make(w), weak.Make(r)
		})
		runtime.GC()
		require.True(t, writer.Value() == nil && reader.Value() == nil)
	})
}

func TestStreamsAndPoolsOutliveSynctestBubbles(t *testing.T) {
	data := skewed(40 * small)
	eachConcurrency(t, func(t *testing.T, workers int) {
		wo, ro := &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small, Concurrency: workers}, &aifv.ReaderOptions{Concurrency: workers}
		frame := encode(t, data, wo)
		w, r := newWriter(t, nil, wo), newReader(t, bytes.NewReader(frame), ro)
		use := func(t *testing.T) {
			got, err := aifv.Decode(nil, encode(t, data, wo), ro)
			require.NoError(t, err)
			requireBytes(t, data, got)
			// Both are left with jobs pending.
			w.Reset(io.Discard)
			_, err = io.Copy(w, plain{bytes.NewReader(data)})
			require.NoError(t, err)
			require.NoError(t, r.Reset(bytes.NewReader(frame)))
			_, err = io.ReadFull(r, got[:20*small])
			require.NoError(t, err)
		}
		for range 3 {
			use(t)
			synctest.Test(t, use)
			synctest.Test(t, use)
		}
	})
}

func TestPanicOfASourceOrSinkReachesTheCallerAndBreaksTheStream(t *testing.T) {
	data := skewed(40 * small)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small})
	eachConcurrency(t, func(t *testing.T, workers int) {
		for want, abort := range map[string]func(){"panic: abort": func() { panic("abort") }, "Goexit": runtime.Goexit} {
			calls := 0
			sink := writerFunc(func(p []byte) (int, error) {
				if calls++; calls%20 == 0 {
					abort()
				}
				return len(p), nil
			})
			r := newReader(t, io.TeeReader(iotest.OneByteReader(bytes.NewReader(frame)), sink), &aifv.ReaderOptions{Concurrency: workers})
			require.Equal(t, want, outcome(func() error { _, err := io.Copy(io.Discard, r); return err }))
			_, err := r.Read(make([]byte, 1))
			require.ErrorContains(t, err, "panicked")

			w, borrowed := newWriter(t, sink, &aifv.WriterOptions{BlockSize: small, Concurrency: workers}), slices.Clone(data)
			require.Equal(t, want, outcome(func() error { _, err := w.Write(borrowed); return err }))
			clear(borrowed) // a data race if a worker still has it
			require.ErrorContains(t, w.Close(), "panicked")
			require.Equal(t, 40, calls)
		}
	})
}

func TestFailingSinkDoesNotWaitForALivePipe(t *testing.T) {
	data := skewed(small)
	sink := writerFunc(func([]byte) (int, error) { return 0, errBroken })
	// The pipes stay open, so waiting for more input would deadlock the bubble.
	synctest.Test(t, func(t *testing.T) {
		out, in := io.Pipe()
		go func() {
			w := aifv.NewWriter(in)
			w.Write(data)
			w.Flush()
		}()
		_, err := io.Copy(sink, newReader(t, out, &aifv.ReaderOptions{Concurrency: 16}))
		require.Equal(t, errBroken, err)

		go in.Write(data)
		_, err = io.Copy(newWriter(t, sink, &aifv.WriterOptions{BlockSize: small, Concurrency: 16}), out)
		require.Equal(t, errBroken, err)
	})
}

func TestGrowingFileIsReadAsFarAsItWasFlushed(t *testing.T) {
	data := skewed(30 * small)
	eachConcurrency(t, func(t *testing.T, workers int) {
		path := filepath.Join(t.TempDir(), "growing")
		out, err := os.Create(path)
		require.NoError(t, err)
		defer out.Close()
		in, err := os.Open(path)
		require.NoError(t, err)
		defer in.Close()

		w := newWriter(t, out, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small})
		require.NoError(t, w.Flush())
		o := &aifv.ReaderOptions{Concurrency: workers}
		// A SectionReader returns io.EOF along with the last bytes.
		readers := []*aifv.Reader{newReader(t, in, o), newReader(t, io.NewSectionReader(in, 0, 1<<40), o)}
		for _, n := range []int{1, len(data), 2*small + 7, small, len(data)} {
			write(t, w, data[:n])
			require.NoError(t, w.Flush())
			for _, r := range readers {
				got := make([]byte, n)
				_, err := io.ReadFull(r, got)
				require.NoError(t, err)
				requireBytes(t, data[:n], got)
			}
		}
		require.NoError(t, w.Close())
		for _, r := range readers {
			_, err := r.Read(make([]byte, 1))
			require.Equal(t, io.EOF, err)
		}
	})
}

// requireFreed requires that nothing refers to the memory behind the pointers.
func requireFreed(t *testing.T, pointers ...weak.Pointer[byte]) {
	t.Helper()
	runtime.GC() // only once, so that the pools keep their contents
	for i, p := range pointers {
		require.True(t, p.Value() == nil, "slice %d", i)
	}
}

func TestPooledStateForgetsTheCallersMemory(t *testing.T) {
	eachGrouping(t, func(t *testing.T, o aifv.WriterOptions) {
		for _, data := range []func(int) []byte{skewed, logs, numeric} {
			data := data(40 * small)
			frame := encode(t, data, &o)
			frame[len(frame)/2] ^= 1
			got, err := aifv.Decode(nil, frame, &aifv.ReaderOptions{Concurrency: o.Concurrency})
			require.Error(t, err)
			requireFreed(t, weak.Make(&data[0]), weak.Make(&frame[0]), weak.Make(&got[0]))
		}
	})
}

func TestStreamsForgetTheCallersMemory(t *testing.T) {
	eachGrouping(t, func(t *testing.T, o aifv.WriterOptions) {
		r := newReader(t, bytes.NewReader(encode(t, logs(40*small), &o)), &aifv.ReaderOptions{Concurrency: o.Concurrency})
		p := make([]byte, 2*small)
		_, err := r.Read(p)
		require.NoError(t, err)
		requireFreed(t, weak.Make(&p[0]))
		require.NoError(t, r.Close())

		for _, sink := range []io.Writer{io.Discard, &limitedSink{room: 100, err: errBroken}} {
			w := newWriter(t, sink, &o)
			p = logs(40*small + 5)
			w.Write(p)
			requireFreed(t, weak.Make(&p[0]))
			w.Close()
		}
	})
}

// A panickingSource invites reading ahead, and panics once it is down to left bytes.
type panickingSource struct {
	*bytes.Reader
	left int
}

func (s panickingSource) Buffered() int { return s.Len() }

func (s panickingSource) Read(p []byte) (int, error) {
	if s.Len() <= s.left {
		panic("on purpose")
	}
	return s.Reader.Read(p)
}

func TestPanicWhileReadingAheadLeavesNoJobOnTheCallersSlice(t *testing.T) {
	setBatchSize(t, small)
	frame := encode(t, flat(20*small), &aifv.WriterOptions{BlockSize: small})
	for _, block := range itemsOf(t, frame, format.Block)[1:4] {
		source := panickingSource{bytes.NewReader(frame), len(frame) - int(block.Offset) - 1}
		synctest.Test(t, func(t *testing.T) {
			z, p := newReader(t, source, &aifv.ReaderOptions{Concurrency: 2}), make([]byte, small)
			require.Panics(t, func() { z.Read(p) })
			clear(p)
			require.ErrorContains(t, z.Close(), "panicked")
			synctest.Wait()
			requireBytes(t, make([]byte, small), p)
		})
	}
}

// Workers have something to share only if the Reader is well ahead of its caller.
func TestReaderReadsAhead(t *testing.T) {
	setBatchSize(t, small)
	frame := encode(t, flat(100*small), &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small})
	path := filepath.Join(t.TempDir(), "frame")
	require.NoError(t, os.WriteFile(path, frame, 0o600))
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()

	for _, source := range []io.ReadSeeker{file, bytes.NewReader(frame), struct{ io.ReadSeeker }{bytes.NewReader(frame)}} {
		z := newReader(t, source, &aifv.ReaderOptions{Concurrency: 4})
		_, err := io.ReadFull(z, make([]byte, 10*small))
		require.NoError(t, err)
		at, err := source.Seek(0, io.SeekCurrent)
		require.NoError(t, err)
		require.Greater(t, at, int64(16*small), "%T", source)
		require.NoError(t, z.Close())
	}
}
