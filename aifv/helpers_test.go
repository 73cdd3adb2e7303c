package aifv_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/pipeline"
)

const (
	kib = 1 << 10
	mib = 1 << 20
	// small is the least block size, which most tests use.
	small = 4 * kib
)

var errBroken = errors.New("broken on purpose")

func flat(n int) []byte    { return datagen.New(1).Noise(n) }
func skewed(n int) []byte  { return datagen.New(1).Geometric(n) }
func numeric(n int) []byte { return datagen.New(1).Walks(n, 2, 1, 8) }
func weights(n int) []byte { return datagen.New(1).Weights(n, 2) }
func logs(n int) []byte    { return datagen.New(1).Log(n) }

// setBatchSize lasts until the test ends. It lets a short input fill many jobs.
func setBatchSize(t *testing.T, size int) {
	before := pipeline.BatchSize
	t.Cleanup(func() { pipeline.BatchSize = before })
	pipeline.BatchSize = size
}

func encode(t testing.TB, data []byte, o *aifv.WriterOptions) []byte {
	t.Helper()
	frame, err := aifv.Encode(nil, data, o)
	require.NoError(t, err)
	return frame
}

// flushed returns the frame that a Writer gives with a Flush after every size bytes.
func flushed(t testing.TB, data []byte, size int, o *aifv.WriterOptions) []byte {
	t.Helper()
	var out bytes.Buffer
	z := newWriter(t, &out, o)
	for message := range slices.Chunk(data, size) {
		write(t, z, message)
		require.NoError(t, z.Flush())
	}
	require.NoError(t, z.Close())
	return out.Bytes()
}

func requireDecodes(t testing.TB, want, input []byte) {
	t.Helper()
	got, err := aifv.Decode(nil, input, nil)
	require.NoError(t, err)
	requireBytes(t, want, got)
}

func newWriter(t testing.TB, w io.Writer, o *aifv.WriterOptions) *aifv.Writer {
	t.Helper()
	z, err := aifv.NewWriterOptions(w, o)
	require.NoError(t, err)
	return z
}

func newReader(t testing.TB, r io.Reader, o *aifv.ReaderOptions) *aifv.Reader {
	t.Helper()
	z, err := aifv.NewReaderOptions(r, o)
	require.NoError(t, err)
	return z
}

type sizedSource interface {
	io.ReaderAt
	Size() int64
}

func newReaderAt(t testing.TB, source sizedSource) *aifv.ReaderAt {
	t.Helper()
	z, err := aifv.NewReaderAt(source, source.Size())
	require.NoError(t, err)
	return z
}

func write(t testing.TB, w io.Writer, data []byte) {
	t.Helper()
	n, err := w.Write(data)
	require.NoError(t, err)
	require.Equal(t, len(data), n)
}

// requireBytes compares without printing megabytes.
func requireBytes(t testing.TB, want, got []byte, context ...any) {
	t.Helper()
	require.True(t, bytes.Equal(want, got), "got %d bytes that are not the %d wanted: %v", len(got), len(want), context)
}

func itemsOf(t testing.TB, input []byte, kind format.ItemKind) (items []format.Item) {
	t.Helper()
	for s := format.NewScanner(bytes.NewReader(input)); ; {
		item, err := s.Next()
		if err == io.EOF {
			return items
		}
		require.NoError(t, err)
		if item.Kind == kind {
			items = append(items, item)
		}
	}
}

// plain hides every method of a reader but Read.
type plain struct{ io.Reader }

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

type writerFunc func(p []byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// A limitedSink takes room bytes and then returns err, which may be nil.
type limitedSink struct {
	room int
	err  error
}

func (s *limitedSink) Write(p []byte) (int, error) {
	n := min(len(p), s.room)
	if s.room -= n; n < len(p) {
		return n, s.err
	}
	return n, nil
}

// A consumer is one way to take everything from a Reader.
type consumer func(z *aifv.Reader) ([]byte, error)

func copyAll(z *aifv.Reader) ([]byte, error) {
	var out bytes.Buffer
	n, err := io.Copy(&out, z)
	if n != int64(out.Len()) {
		return nil, fmt.Errorf("io.Copy counted %d of %d bytes", n, out.Len())
	}
	return out.Bytes(), err
}

func readBy(size int) consumer {
	return func(z *aifv.Reader) ([]byte, error) {
		var out bytes.Buffer
		_, err := io.CopyBuffer(struct{ io.Writer }{&out}, plain{z}, make([]byte, size))
		return out.Bytes(), err
	}
}

var consumers = map[string]consumer{
	"small reads": readBy(1000), "large reads": readBy(2 * small), "io.Copy": copyAll,
}

// eachConcurrency runs test with one worker and with several, and a job for each small block.
func eachConcurrency(t *testing.T, test func(t *testing.T, workers int)) {
	setBatchSize(t, small)
	for _, workers := range []int{1, 3} {
		t.Run(fmt.Sprint("workers=", workers), func(t *testing.T) { test(t, workers) })
	}
}

// eachGrouping is eachConcurrency with options for small blocks, lone ones and linked ones.
func eachGrouping(t *testing.T, test func(t *testing.T, o aifv.WriterOptions)) {
	eachConcurrency(t, func(t *testing.T, workers int) {
		for name, window := range map[string]int{"lone": 0, "linked": 3 * small} {
			t.Run(name, func(t *testing.T) {
				test(t, aifv.WriterOptions{BlockSize: small, WindowSize: window, Concurrency: workers})
			})
		}
	})
}

type decodeFunc func(input []byte, o aifv.ReaderOptions) ([]byte, error)

// eachDecoder runs test for every way to decode a whole input in order.
func eachDecoder(t *testing.T, test func(t *testing.T, decode decodeFunc)) {
	eachConcurrency(t, func(t *testing.T, workers int) {
		t.Run("Decode", func(t *testing.T) {
			test(t, func(input []byte, o aifv.ReaderOptions) ([]byte, error) {
				o.Concurrency = workers
				return aifv.Decode(nil, input, &o)
			})
		})
		for name, consume := range consumers {
			t.Run(name, func(t *testing.T) {
				test(t, func(input []byte, o aifv.ReaderOptions) ([]byte, error) {
					o.Concurrency = workers
					z, err := aifv.NewReaderOptions(bytes.NewReader(input), &o)
					if err != nil {
						return nil, err
					}
					return consume(z)
				})
			})
		}
	})
}

// shortFrame returns some data, and an indexed frame of it that is short enough to
// damage at every offset. That has a group of three blocks, and a lone block.
func shortFrame(t testing.TB) (data, frame []byte) {
	data = make([]byte, 3*small+40)
	for i := 0; i < len(data); i += 1500 {
		data[i] = byte(i)
	}
	copy(data[3*small:], skewed(40))
	return data, encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small, Index: true})
}

// annotated returns data in two frames, with a skippable frame before, between
// and after them.
func annotated(t testing.TB, data []byte) []byte {
	var out bytes.Buffer
	z := newWriter(t, &out, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small, Index: true, Concurrency: 2})
	require.NoError(t, z.WriteSkippable(1, []byte("before")))
	write(t, z, data[:len(data)/2])
	require.NoError(t, z.WriteSkippable(2, nil))
	write(t, z, data[len(data)/2:])
	require.NoError(t, z.WriteSkippable(3, []byte("after")))
	require.NoError(t, z.Close())
	return out.Bytes()
}

// eachFlip calls try with each bit of frame flipped in turn, and requires that it
// fails. It may succeed inside a content, since a change to a code that the data does
// not use gives the same bytes.
func eachFlip(t *testing.T, frame []byte, try func(damaged []byte) (failed bool)) {
	harmless := make([]bool, len(frame))
	for _, b := range itemsOf(t, frame, format.Block) {
		for i := range b.ContentSize {
			harmless[int(b.End())-format.ChecksumSize-1-i] = true
		}
	}
	for bit := range 8 * len(frame) {
		damaged := bytes.Clone(frame)
		damaged[bit/8] ^= 1 << (bit % 8)
		require.True(t, try(damaged) || harmless[bit/8], "bit %d", bit)
	}
}

// outcome calls f on a goroutine of its own, and says how it ended: "" for no error.
func outcome(f func() error) string {
	result := make(chan string)
	go func() {
		how := "Goexit"
		defer func() {
			if p := recover(); p != nil {
				how = fmt.Sprint("panic: ", p)
			}
			result <- how
		}()
		if err := f(); err != nil {
			how = err.Error()
		} else {
			how = ""
		}
	}()
	return <-result
}
