package aifv_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"runtime"
	"slices"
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

// codecs returns the ways to compress data and to restore it. The streams are
// driven by io.Copy from and to memory, so each makes the same output as Encode
// or Decode.
func codecs(t testing.TB, data []byte, wo aifv.WriterOptions) []codec {
	ro := aifv.ReaderOptions{Concurrency: wo.Concurrency}
	frame := encode(t, data, &wo)
	dst := make([]byte, 0, aifv.MaxEncodedLen(len(data)))
	out, in := bytes.NewBuffer(dst), bytes.NewReader(frame)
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
			out.Reset()
			w.Reset(out)
			_, err := io.CopyBuffer(to, from, chunk)
			must(err)
			must(w.Close())
		}
	}
	restore := func(to io.Writer, from io.Reader) func() {
		return func() {
			in.Reset(frame)
			out.Reset()
			must(r.Reset(in))
			_, err := io.CopyBuffer(to, from, chunk)
			must(err)
		}
	}
	return []codec{
		{"Encode", func() { _, err := aifv.Encode(dst, data, &wo); must(err) }},
		{"Write", compress(w, in)},
		{"ReadFrom", compress(w, plain{in})},
		{"Write32K", compress(struct{ io.Writer }{w}, plain{in})},
		{"Decode", func() { _, err := aifv.Decode(dst, frame, &ro); must(err) }},
		{"WriteTo", restore(out, r)},
		{"Read32K", restore(struct{ io.Writer }{out}, plain{r})},
	}
}

func benchmarkCodecs(b *testing.B, data []byte, workers int) {
	for _, c := range codecs(b, data, aifv.WriterOptions{Concurrency: workers}) {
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

// BenchmarkRatios times each way in turn with what it is compared to, and reports the
// ratios of the best times: two workers to one, and one worker to Encode or Decode.
func BenchmarkRatios(b *testing.B) {
	const size = 32 << 20
	for _, input := range []struct {
		name string
		data []byte
	}{{"skewed", skewed(size)}, {"numeric", ramp(size)}} {
		one := codecs(b, input.data, aifv.WriterOptions{})
		two := codecs(b, input.data, aifv.WriterOptions{Concurrency: 2})
		var direct codec
		for i, c := range one {
			if c.name == "Encode" || c.name == "Decode" {
				direct = c
			}
			b.Run(input.name+"/"+c.name, func(b *testing.B) {
				best := [3]time.Duration{time.Hour, time.Hour, time.Hour}
				for b.Loop() {
					for j, run := range [...]func(){direct.run, c.run, two[i].run} {
						start := time.Now()
						run()
						best[j] = min(best[j], time.Since(start))
					}
				}
				b.ReportMetric(best[0].Seconds()/best[1].Seconds(), "x-direct")
				b.ReportMetric(best[1].Seconds()/best[2].Seconds(), "x-two-workers")
				b.ReportMetric(size/1e6/best[1].Seconds(), "MB/s")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

// ramp returns n bytes of 16-bit numbers that rise slowly, with noise.
func ramp(n int) []byte {
	data := make([]byte, 0, n)
	for i, noise := range skewed(n / 2) {
		data = binary.LittleEndian.AppendUint16(data, uint16(i/16+int(noise)))
	}
	return data
}

// BenchmarkLarge shows the allocations of each way, with one worker and with two.
func BenchmarkLarge(b *testing.B) {
	data := skewed(32 << 20)
	benchmarkCodecs(b, data, 1)
	benchmarkCodecs(b, data, 2)
}

func BenchmarkSmall(b *testing.B) {
	benchmarkCodecs(b, skewed(1<<10), 1)
}

// BenchmarkFrameOverhead reports what a frame adds to 100 incompressible bytes.
func BenchmarkFrameOverhead(b *testing.B) {
	data := flat(100)
	var frame []byte
	for b.Loop() {
		frame, _ = aifv.Encode(frame[:0], data, nil)
	}
	b.ReportMetric(float64(len(frame)-len(data)), "B-overhead")
}

// BenchmarkHeld reports the memory that a stream holds for each worker, after 100
// bytes and after many blocks of every sort.
func BenchmarkHeld(b *testing.B) {
	const part = 4 << 20
	mixed := slices.Concat(skewed(part), flat(part), ramp(2*part))
	for _, c := range []struct{ size, workers int }{{100, 1}, {len(mixed), 1}, {len(mixed), 4}} {
		data := mixed[:c.size]
		frame := encode(b, data, nil)
		name := fmt.Sprintf("bytes=%d/workers=%d", c.size, c.workers)
		b.Run("Writer/"+name, func(b *testing.B) {
			reportHeld(b, c.workers, func() io.Closer {
				z := newWriter(b, io.Discard, &aifv.WriterOptions{Concurrency: c.workers})
				_, err := z.ReadFrom(bytes.NewReader(data))
				require.NoError(b, err)
				require.NoError(b, z.Flush())
				return z
			})
		})
		b.Run("Reader/"+name, func(b *testing.B) {
			reportHeld(b, c.workers, func() io.Closer {
				z := newReader(b, bytes.NewReader(frame), &aifv.ReaderOptions{Concurrency: c.workers})
				_, err := z.WriteTo(io.Discard)
				require.NoError(b, err)
				return z
			})
		})
	}
}

func reportHeld(b *testing.B, workers int, use func() io.Closer) {
	live := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.GC() // pools last for two
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc)
	}
	var held float64
	for b.Loop() {
		before := live()
		z := use()
		held = live() - before
		runtime.KeepAlive(z)
	}
	b.ReportMetric(held/1024/float64(workers), "KiB/worker")
	b.ReportMetric(0, "ns/op")
}

func BenchmarkReadAt(b *testing.B) {
	data := skewed(32 << 20)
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
