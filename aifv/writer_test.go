package aifv_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"net"
	"slices"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

func TestWriterReset(t *testing.T) {
	data := skewed(5*small + 9)
	requireFresh := func(t *testing.T, z *aifv.Writer, o *aifv.WriterOptions) {
		var out bytes.Buffer
		z.Reset(&out)
		write(t, z, data)
		require.NoError(t, z.Close())
		requireBytes(t, encode(t, data, o), out.Bytes())
	}
	var zero aifv.Writer
	require.ErrorContains(t, zero.Close(), "no destination")
	requireFresh(t, &zero, nil)

	eachGrouping(t, func(t *testing.T, options aifv.WriterOptions) {
		o := &options
		o.Trees, o.Index = 2, true
		z := newWriter(t, io.Discard, o)
		write(t, z, flat(4*small+1))
		requireFresh(t, z, o) // mid-stream
		requireFresh(t, z, o) // after Close
		z.Reset(io.Discard)
		write(t, z, data[:100])
		require.NoError(t, z.Flush())
		requireFresh(t, z, o) // within a group
		z.Reset(&limitedSink{room: 100, err: errBroken})
		z.Write(data)
		require.Equal(t, errBroken, z.Flush())
		requireFresh(t, z, o)
	})
}

type closable struct {
	bytes.Buffer
	closed bool
}

func (c *closable) Close() error {
	c.closed = true
	return nil
}

func TestClose(t *testing.T) {
	var sink closable
	z := aifv.NewWriter(&sink)
	require.NoError(t, z.Close())
	require.NoError(t, z.Flush())
	require.NoError(t, z.Close())
	_, err := z.Write([]byte("late"))
	require.ErrorContains(t, err, "closed")
	require.ErrorContains(t, z.WriteSkippable(0, nil), "closed")
	require.Equal(t, "\xA1FV\x1A\x04\x00\x20", sink.String())

	require.NoError(t, newReader(t, &sink, nil).Close())
	require.False(t, sink.closed)
}

func TestFlushReachesTheOtherEndOfAPipe(t *testing.T) {
	data := logs(9 * small)
	eachGrouping(t, func(t *testing.T, o aifv.WriterOptions) {
		for _, viaCopy := range []bool{false, true} {
			near, far := net.Pipe()
			require.NoError(t, far.SetDeadline(time.Now().Add(time.Minute)))
			sizes := []int{0, 1, small, 2*small + 7, 9 * small}
			received := make(chan struct{})
			go func() {
				defer near.Close()
				z, _ := aifv.NewWriterOptions(near, &o)
				for _, n := range sizes {
					message := slices.Clone(data[:n])
					z.Write(message)
					clear(message)
					assert.NoError(t, z.Flush())
					<-received
				}
				assert.NoError(t, z.Close())
			}()

			z := newReader(t, far, &aifv.ReaderOptions{Concurrency: o.Concurrency})
			var r io.Reader = z
			if viaCopy {
				out, in := io.Pipe()
				go func() {
					_, err := io.Copy(in, z)
					in.CloseWithError(err)
				}()
				r = out
			}
			for _, n := range sizes {
				got := make([]byte, n)
				_, err := io.ReadFull(r, got)
				require.NoError(t, err)
				requireBytes(t, data[:n], got)
				received <- struct{}{}
			}
			_, err := r.Read(make([]byte, 1))
			require.Equal(t, io.EOF, err)
		}
	})
}

func TestIdleFlushWritesNothing(t *testing.T) {
	var out bytes.Buffer
	z := aifv.NewWriter(&out)
	for _, step := range []func(){func() {}, func() { write(t, z, []byte("x")) }, func() { z.WriteSkippable(1, nil) }} {
		step()
		require.NoError(t, z.Flush())
		n := out.Len()
		write(t, z, nil)
		require.NoError(t, z.Flush())
		require.Equal(t, n, out.Len())
	}
}

func TestSinkFailureShowsByCloseAndSticks(t *testing.T) {
	data, frame := shortFrame(t)
	eachConcurrency(t, func(t *testing.T, workers int) {
		z := newWriter(t, nil, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small, Index: true, Concurrency: workers})
		for room := range len(frame) {
			for given, want := range map[error]error{errBroken: errBroken, nil: io.ErrShortWrite} {
				z.Reset(&limitedSink{room, given})
				borrowed := slices.Clone(data)
				z.Write(borrowed)
				clear(borrowed)
				require.Equal(t, want, z.Close(), "room %d", room)
				_, err := z.Write(data)
				require.Equal(t, []error{want, want, want}, []error{err, z.Flush(), z.Close()})
			}
		}
	})
}

func TestSameBytesHoweverWritten(t *testing.T) {
	data := slices.Concat(logs(7*small+3), flat(2*small), make([]byte, 3*small))
	setBatchSize(t, 2*small)
	const flushAt = 5*small + 100
	feeds := []func(z *aifv.Writer, part []byte){func(z *aifv.Writer, part []byte) {
		n, err := io.Copy(z, iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(part))))
		require.NoError(t, err)
		require.EqualValues(t, len(part), n)
	}}
	for _, size := range []int{77, small - 1, small, 3*small + 1, len(data)} {
		feeds = append(feeds, func(z *aifv.Writer, part []byte) {
			for chunk := range slices.Chunk(part, size) {
				chunk = slices.Clone(chunk)
				write(t, z, chunk)
				write(t, z, nil)
				clear(chunk)
			}
		})
	}
	for _, o := range []aifv.WriterOptions{{BlockSize: small, Index: true}, {BlockSize: small, WindowSize: 3 * small, Index: true}, {WindowSize: 5000}, {}} {
		var want []byte
		whole := encode(t, data, &o)
		for _, o.Concurrency = range []int{0, 2, 3, 1 << 30} {
			requireBytes(t, whole, encode(t, data, &o))
			z := newWriter(t, nil, &o)
			for i, feed := range feeds {
				var out bytes.Buffer
				z.Reset(&out)
				feed(z, data[:flushAt])
				require.NoError(t, z.Flush())
				feed(z, data[flushAt:])
				require.NoError(t, z.Close())
				if want == nil {
					want = out.Bytes()
				}
				requireBytes(t, want, out.Bytes(), o, i)
			}
		}
		requireDecodes(t, data, want)
	}
}

// A countingWriter and a countingReader embed a stream and override one method, as programs do with compress/gzip's.
type countingWriter struct {
	*aifv.Writer
	count int
}

func (c *countingWriter) Write(p []byte) (int, error) {
	c.count += len(p)
	return c.Writer.Write(p)
}

type countingReader struct {
	*aifv.Reader
	count int
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += n
	return n, err
}

func TestCopyGoesThroughTheMethodsOfAnEmbeddingType(t *testing.T) {
	data := logs(1000)
	var out bytes.Buffer
	w := &countingWriter{Writer: aifv.NewWriter(&out)}
	_, err := io.Copy(w, plain{bytes.NewReader(data)})
	require.NoError(t, err)
	require.NoError(t, w.Close())
	r := &countingReader{Reader: newReader(t, &out, nil)}
	_, err = io.Copy(io.Discard, r)
	require.NoError(t, err)
	require.Equal(t, []int{len(data), len(data)}, []int{w.count, r.count})
}

func TestOutputThatLacksItsCloseIsNotWhole(t *testing.T) {
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		var out bytes.Buffer
		requireCutShort := func() {
			_, err := decode(out.Bytes(), aifv.ReaderOptions{})
			require.Equal(t, io.ErrUnexpectedEOF, err)
		}
		z := aifv.NewWriter(&out)
		write(t, z, []byte("one"))
		requireCutShort()
		require.NoError(t, z.WriteSkippable(1, nil))
		write(t, z, []byte("two"))
		requireCutShort()

		z.Reset(&out)
		write(t, z, []byte("three"))
		require.NoError(t, z.Close())
		got, err := decode(out.Bytes(), aifv.ReaderOptions{})
		require.Error(t, err)
		require.Equal(t, "one", string(got))
	})
}

func TestLevelsOfGzip(t *testing.T) {
	require.Equal(t,
		[]int{gzip.NoCompression, gzip.BestSpeed, gzip.BestCompression, gzip.DefaultCompression, gzip.HuffmanOnly},
		[]int{aifv.NoCompression, aifv.BestSpeed, aifv.BestCompression, aifv.DefaultCompression, aifv.HuffmanOnly})
	data := skewed(20000)
	frames := map[int][]byte{}
	for level := aifv.HuffmanOnly; level <= aifv.BestCompression; level++ {
		z, err := aifv.NewWriterLevel(nil, level)
		require.NoError(t, err)
		var out bytes.Buffer
		z.Reset(&out)
		write(t, z, data)
		require.NoError(t, z.Close())
		frames[level] = out.Bytes()
		got, err := aifv.Decode(nil, out.Bytes(), nil)
		require.NoError(t, err)
		requireBytes(t, data, got)
		require.Equal(t, level == aifv.NoCompression, out.Len() > len(data), "level %d", level)
	}
	requireBytes(t, encode(t, data, &aifv.WriterOptions{}), frames[aifv.DefaultCompression])
	requireBytes(t, encode(t, data, &aifv.WriterOptions{Trees: 1, NoFilters: true}), frames[aifv.HuffmanOnly])
}

func TestInvalidOptionsNameTheField(t *testing.T) {
	for field, options := range map[string][]aifv.WriterOptions{
		"Level":       {{Level: -3}, {Level: 10}},
		"Trees":       {{Trees: -1}, {Trees: 9}},
		"BlockSize":   {{BlockSize: -1}, {BlockSize: small - 1}, {BlockSize: 4<<20 + 1}},
		"ElementSize": {{ElementSize: -1}, {ElementSize: 257}},
		"WindowSize":  {{WindowSize: -1}, {WindowSize: small - 1}, {WindowSize: 16<<20 + 1}},
		"Concurrency": {{Concurrency: -1}},
	} {
		for _, o := range options {
			_, err := aifv.NewWriterOptions(io.Discard, &o)
			require.ErrorContains(t, err, field)
			_, err = aifv.Encode(nil, nil, &o)
			require.ErrorContains(t, err, field)
		}
	}
	_, err := aifv.NewWriterLevel(io.Discard, 10)
	require.ErrorContains(t, err, "Level")
	frame := encode(t, nil, nil)
	for field, o := range map[string]aifv.ReaderOptions{"MaxSize": {MaxSize: -1}, "CacheSize": {CacheSize: -1}, "Concurrency": {Concurrency: -1}} {
		_, err := aifv.NewReaderOptions(bytes.NewReader(frame), &o)
		require.ErrorContains(t, err, field)
		_, err = aifv.Decode(nil, frame, &o)
		require.ErrorContains(t, err, field)
	}
}

func TestWriteSkippableLimit(t *testing.T) {
	var out bytes.Buffer
	z := aifv.NewWriter(&out)
	data := make([]byte, format.MaxApplicationData+1)
	require.ErrorContains(t, z.WriteSkippable(1, data), "do not fit")
	require.NoError(t, z.WriteSkippable(1, data[1:]))
	require.NoError(t, z.Close())
	require.Len(t, itemsOf(t, out.Bytes(), format.Application), 1)
	require.Len(t, itemsOf(t, out.Bytes(), format.FrameEnd), 1, "a stream needs a data frame")
}
