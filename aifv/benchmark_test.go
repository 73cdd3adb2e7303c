package aifv_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

// A codec is one way through the package, with its memory kept between runs.
type codec struct {
	name string
	run  func()
}

type slowBuffer struct {
	buffer *bytes.Buffer
	delay  time.Duration
}

func (s *slowBuffer) Write(p []byte) (int, error) {
	time.Sleep(s.delay)
	return s.buffer.Write(p)
}

// codecs returns the ways to compress data and to restore it. The streams are
// driven by io.Copy from and to memory, so each makes the same output as Encode
// or Decode. If delay is not 0, their sink sleeps that long in each Write.
func codecs(t testing.TB, data []byte, wo aifv.WriterOptions, delay time.Duration) []codec {
	ro := aifv.ReaderOptions{Concurrency: wo.Concurrency}
	frame := encode(t, data, &wo)
	dst := make([]byte, 0, aifv.MaxEncodedLen(len(data)))
	out, in := &slowBuffer{bytes.NewBuffer(dst), delay}, bytes.NewReader(frame)
	w, r := newWriter(t, out, &wo), newReader(t, in, &ro)
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	chunk := make([]byte, 32<<10)
	compress := func(to io.Writer, from io.Reader) func() {
		return func() {
			in.Reset(data)
			out.buffer.Reset()
			w.Reset(out)
			_, err := io.CopyBuffer(to, from, chunk)
			must(err)
			must(w.Close())
		}
	}
	restore := func(source io.Reader) func() {
		return func() {
			in.Reset(frame)
			out.buffer.Reset()
			must(r.Reset(source))
			_, err := io.CopyBuffer(out, r, chunk)
			must(err)
		}
	}
	return []codec{
		{"Encode", func() { _, err := aifv.Encode(dst, data, &wo); must(err) }},
		{"Write", compress(w, in)},
		{"Write32K", compress(w, plain{in})},
		{"Decode", func() { _, err := aifv.Decode(dst, frame, &ro); must(err) }},
		{"Read32K", restore(in)},
		{"Read32KWrapped", restore(plain{in})},
	}
}

func benchmarkCodecs(b *testing.B, data []byte, workers int) {
	for _, c := range codecs(b, data, aifv.WriterOptions{Concurrency: workers}, 0) {
		b.Run(fmt.Sprintf("%s/workers=%d", c.name, workers), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			c.run()
			for b.Loop() {
				c.run()
			}
		})
	}
}

// compareWorkers runs measure on each way through the package, with one worker and
// with two, on 32 MiB of each sort of data. Direct is Encode or Decode with one.
func compareWorkers(b *testing.B, delay time.Duration, measure func(b *testing.B, direct, one, two func())) {
	for _, input := range []struct {
		name     string
		generate func(int) []byte
	}{{"skewed", skewed}, {"numeric", numeric}, {"weights", weights}, {"logs", logs}} {
		b.Run(input.name, func(b *testing.B) {
			data := input.generate(largeSize)
			one := codecs(b, data, aifv.WriterOptions{}, delay)
			two := codecs(b, data, aifv.WriterOptions{Concurrency: 2}, delay)
			var direct codec
			for i, c := range one {
				if c.name == "Encode" || c.name == "Decode" {
					if direct = c; delay > 0 {
						continue // they have no sink
					}
				}
				b.Run(c.name, func(b *testing.B) {
					c.run()
					two[i].run()
					measure(b, direct.run, c.run, two[i].run)
					b.ReportMetric(0, "ns/op")
				})
			}
		})
	}
}

const largeSize = 32 << 20

func elapsed(f func()) float64 {
	start := time.Now()
	f()
	return time.Since(start).Seconds()
}

// BenchmarkWorkersIdle reports ratios of best speeds in an idle process: two workers
// to one, and one to Encode or Decode.
func BenchmarkWorkersIdle(b *testing.B) {
	compareWorkers(b, 0, func(b *testing.B, direct, one, two func()) {
		best := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
		for b.Loop() {
			for i, run := range [...]func(){direct, one, two} {
				best[i] = min(best[i], elapsed(run))
			}
		}
		b.ReportMetric(best[0]/best[1], "x-direct")
		b.ReportMetric(best[1]/best[2], "x-speed")
		b.ReportMetric(largeSize/1e6/best[1], "MB/s")
	})
}

// BenchmarkWorkersBusy reports the time of two workers as a multiple of one's, beside
// four goroutines that never block. It compares totals, since the best run would be
// the one that happened not to be preempted.
func BenchmarkWorkersBusy(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	compareWorkers(b, 0, func(b *testing.B, _, one, two func()) {
		var stop atomic.Bool
		defer stop.Store(true)
		for range 4 {
			go func() {
				for !stop.Load() {
				}
			}()
		}
		var total [2]float64
		for b.Loop() {
			for i, run := range [...]func(){one, two} {
				runtime.Gosched() // neither inherits the other's time slice
				total[i] += elapsed(run)
			}
		}
		b.ReportMetric(total[1]/total[0], "x-time")
	})
}

// BenchmarkLarge shows the allocations of each way, with one worker and with two.
func BenchmarkLarge(b *testing.B) {
	data := skewed(largeSize)
	benchmarkCodecs(b, data, 1)
	benchmarkCodecs(b, data, 2)
}

func BenchmarkSmall(b *testing.B) {
	benchmarkCodecs(b, skewed(1<<10), 1)
}

// BenchmarkWorkersMemory reports the memory that a stream holds for each worker, after 100
// bytes and after many blocks of every sort.
func BenchmarkWorkersMemory(b *testing.B) {
	const part = 4 << 20
	mixed := slices.Concat(skewed(part), flat(part), numeric(2*part), logs(4*part))
	for _, c := range []struct{ size, workers int }{{100, 1}, {len(mixed), 1}, {len(mixed), 2}, {len(mixed), 4}} {
		data := mixed[:c.size]
		frame := encode(b, data, nil)
		name := fmt.Sprintf("bytes=%d/workers=%d", c.size, c.workers)
		b.Run("Writer/"+name, func(b *testing.B) {
			reportHeld(b, c.workers, func() io.Closer {
				z := newWriter(b, io.Discard, &aifv.WriterOptions{Concurrency: c.workers})
				_, err := io.Copy(z, plain{bytes.NewReader(data)})
				require.NoError(b, err)
				require.NoError(b, z.Flush())
				return z
			})
		})
		b.Run("Reader/"+name, func(b *testing.B) {
			reportHeld(b, c.workers, func() io.Closer {
				z := newReader(b, bytes.NewReader(frame), &aifv.ReaderOptions{Concurrency: c.workers})
				_, err := io.Copy(io.Discard, z)
				require.NoError(b, err)
				return z
			})
		})
	}
}

func reportHeld(b *testing.B, workers int, use func() io.Closer) {
	var bytes int
	for b.Loop() {
		bytes = held(use)
	}
	b.ReportMetric(float64(bytes)/kib/float64(workers), "KiB/worker")
	b.ReportMetric(0, "ns/op")
}

func BenchmarkReadAt(b *testing.B) {
	data := skewed(largeSize)
	z := newReaderAt(b, bytes.NewReader(encode(b, data, &aifv.WriterOptions{Index: true})))
	p := make([]byte, 4<<10)
	for _, c := range []struct {
		name   string
		stride int
	}{{"sequential", len(p)}, {"scattered", 75 * len(p)}} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(p)))
			b.ReportAllocs()
			for off := 0; b.Loop(); off = (off + c.stride) % len(data) {
				if _, err := z.ReadAt(p, int64(off)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
