package aifv_test

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// TestConcurrencyChangesSpeedOnly runs random scripts of calls on sources and sinks
// that misbehave, and requires the same transcript from any number of workers. The
// clock in it is synctest's, so it shows which calls blocked.
func TestConcurrencyChangesSpeedOnly(t *testing.T) {
	seeds := uint64(250)
	if testing.Short() || raceEnabled {
		seeds = 120
	}
	data := slices.Concat(skewed(20*small), flat(8*small), make([]byte, 8*small), datagen.New(1).Log(12*small))
	faults := []string{"panic: on purpose", "Goexit", errBroken.Error(), "short write", "earlier call", "t=1s"}
	for name, c := range map[string]struct {
		run     func(*script)
		reaches []string
	}{
		"Reader": {readerScript, append(faults, "unexpected EOF", "checksum", "trailing", "too large", "skippable", "left")},
		"Writer": {writerScript, append(faults, "closed")},
	} {
		t.Run(name, func(t *testing.T) {
			var all strings.Builder
			for seed := range seeds {
				setBatchSize(t, small<<(seed%3))
				var want []string
				for _, workers := range []int{1, 2, 8} {
					s := &script{Source: datagen.New(seed), data: data, workers: workers}
					synctest.Test(t, func(t *testing.T) {
						s.t, s.start = t, time.Now()
						c.run(s)
					})
					if workers == 1 {
						want = s.transcript
						all.WriteString(strings.Join(want, "\n"))
					}
					require.Equal(t, want, s.transcript, "seed %d, %d workers", seed, workers)
				}
			}
			for _, outcome := range c.reaches {
				require.True(t, strings.Contains(all.String(), outcome), "no script reached %q", outcome)
			}
		})
	}
}

// A script draws its choices from a seed, and logs what the caller sees.
type script struct {
	datagen.Source
	t          *testing.T
	data       []byte
	workers    int
	start      time.Time
	transcript []string
}

func (s *script) log(format string, args ...any) {
	s.transcript = append(s.transcript, fmt.Sprintf(format, args...)+fmt.Sprint(" t=", time.Since(s.start)))
}

func (s *script) oneIn(n int) bool { return s.Below(n) == 0 }

// piece returns a copy of n bytes of the data.
func (s *script) piece(n int) []byte { return slices.Clone(s.data[s.Below(len(s.data)-n):][:n]) }

func digest(p []byte) string { return fmt.Sprintf("%d bytes %08x", len(p), crc32.ChecksumIEEE(p)) }

// A fault is what a source, sink or callback does when it comes to some offset.
type fault struct {
	offset int
	act    func() error
}

func sleep() error { time.Sleep(time.Second); return nil }

func (s *script) action() func() error {
	return datagen.Pick(s.Source, sleep, sleep, sleep, sleep,
		func() error { return nil },
		func() error { return errBroken },
		func() error { return io.EOF },
		func() error { panic("on purpose") },
		func() error { runtime.Goexit(); return nil })
}

// offsetIn returns an offset in the input, often at or next to the end of an item.
func (s *script) offsetIn(input []byte) int {
	offset := s.Below(len(input) + 1)
	if s.oneIn(3) {
		return offset
	}
	for scanner := format.NewScanner(bytes.NewReader(input)); ; {
		if item, err := scanner.Next(); err != nil || item.End() >= int64(offset) {
			return min(max(int(item.End())+datagen.Pick(s.Source, -1, 0, 0, 1), offset), len(input))
		}
	}
}

func (s *script) faults(offset func() int) []fault {
	faults := make([]fault, s.Below(4))
	for i := range faults {
		faults[i] = fault{offset(), s.action()}
	}
	slices.SortStableFunc(faults, func(a, b fault) int { return a.offset - b.offset })
	return faults
}

// A faultySource gives what precedes a fault, and acts it out when it is asked for
// more. It ends at size, which may grow.
type faultySource struct {
	data     []byte
	at, size int
	faults   []fault
	maxRead  int
	earlyEOF bool // io.EOF comes with the last bytes
}

func (r *faultySource) Read(p []byte) (int, error) {
	end := r.size
	if len(r.faults) > 0 {
		f := r.faults[0]
		if f.offset == r.at {
			r.faults = r.faults[1:]
			return 0, f.act()
		}
		end = min(end, f.offset)
	}
	n := copy(p[:min(len(p), r.maxRead)], r.data[r.at:end])
	if r.at += n; r.at == r.size && (n == 0 || r.earlyEOF && n < len(p)) {
		return n, io.EOF
	}
	return n, nil
}

// Len and Seek suggest a source that cannot block, which this one can.
func (r *faultySource) Len() int { return len(r.data) - r.at }

func (r *faultySource) Seek(int64, int) (int64, error) { return int64(r.at), nil }

// A bufferedSource says how much it has before its next fault.
type bufferedSource struct{ *faultySource }

func (r bufferedSource) Buffered() int {
	if len(r.faults) > 0 {
		return min(r.size, r.faults[0].offset) - r.at
	}
	return r.size - r.at
}

// A faultySink logs each Write. At a fault other than a delay, it takes only the
// bytes before it.
type faultySink struct {
	script *script
	at     int
	faults []fault
}

// sink returns one with faults in its first length bytes.
func (s *script) sink(length int) *faultySink {
	return &faultySink{script: s, faults: s.faults(func() int { return s.Below(length) })}
}

func (w *faultySink) Write(p []byte) (int, error) {
	w.script.log("sink gets %s", digest(p))
	for len(w.faults) > 0 && w.faults[0].offset < w.at+len(p) {
		f, before := w.faults[0], time.Now()
		w.faults = w.faults[1:]
		if err := f.act(); time.Since(before) == 0 {
			return max(f.offset-w.at, 0), err
		}
	}
	w.at += len(p)
	return len(p), nil
}

// options returns WriterOptions for small blocks, which are linked about half the time.
func (s *script) options() *aifv.WriterOptions {
	o := &aifv.WriterOptions{BlockSize: small, Index: s.oneIn(2)}
	if s.oneIn(2) {
		o.Level, o.WindowSize = 1, datagen.Pick(s.Source, 2*small, 3*small, 20*small)
	} else {
		o.NoFilters = !s.oneIn(4)
	}
	return o
}

// input returns a few frames, some of them flushed in places, and at times damaged.
func (s *script) input() []byte {
	var out bytes.Buffer
	for range 1 + s.Below(2) {
		o := s.options()
		o.BlockSize <<= s.Below(3)
		z := newWriter(s.t, &out, o)
		for range s.Below(8) {
			write(s.t, z, s.piece(s.Below(datagen.Pick(s.Source, 50, 12*small))))
			if s.oneIn(6) {
				require.NoError(s.t, z.WriteSkippable(byte(s.Below(256)), s.piece(s.Below(2*small))))
			} else if s.oneIn(2) {
				require.NoError(s.t, z.Flush())
			}
		}
		require.NoError(s.t, z.Close())
	}
	input := out.Bytes()
	switch s.Below(8) {
	case 0:
		input[s.Below(len(input))] ^= 1 << s.Below(8)
	case 1:
		input = input[:s.Below(len(input))]
	case 2:
		input = append(input, make([]byte, 1+s.Below(small))...)
	}
	return input
}

func readerScript(s *script) {
	o := &aifv.ReaderOptions{Concurrency: s.workers}
	if s.oneIn(6) {
		o.MaxSize = int64(1 + s.Below(len(s.data)))
	}
	if s.oneIn(2) {
		o.OnSkippable = func(tag byte, data []byte) error {
			s.log("skippable %d %s", tag, digest(data))
			return s.action()()
		}
	}
	z := newReader(s.t, bytes.NewReader(encode(s.t, nil, nil)), o)
	for range 2 {
		input := s.input()
		var decoded []byte
		how := outcome(func() (err error) { decoded, err = aifv.Decode(nil, input, o); return err })
		s.log("Decode: %s %s", digest(decoded), how)

		source := &faultySource{data: input, size: len(input), faults: s.faults(func() int { return s.offsetIn(input) }),
			maxRead: datagen.Pick(s.Source, 100, 3*small, len(input), len(input)), earlyEOF: s.oneIn(2)}
		if s.oneIn(3) {
			source.size = s.offsetIn(input)
		}
		var r interface {
			io.Reader
			Len() int
		} = source
		grow := func(n int) { source.size += n }
		switch s.Below(6) { // the types from which a Reader reads ahead freely
		case 0:
			r = bytes.NewReader(input)
		case 1:
			r = bufferedSource{source}
		case 2:
			buffer := bytes.NewBuffer(slices.Clone(input[:source.size]))
			r, grow = buffer, func(n int) { buffer.Write(input[source.size:][:n]); source.size += n }
		}
		s.log("Reset: %s", outcome(func() error { return z.Reset(r) }))
		single := s.oneIn(5)
		z.Multistream(!single)
		sink := s.sink(len(s.data))
		for range s.Below(30) {
			how = ""
			switch s.Below(12) {
			case 0:
				var n int64
				copied := outcome(func() (err error) { n, err = io.Copy(sink, z); return err })
				s.log("Copy: %d %s", n, copied)
			case 1:
				s.log("Close: %s", outcome(z.Close))
			case 2, 3, 4:
				grow(max(s.offsetIn(input)-source.size, 0))
			default:
				p, n := make([]byte, datagen.Pick(s.Source, 0, 1, 1000, small, 5*small, 5*small)), 0
				how = outcome(func() (err error) { n, err = z.Read(p); return err })
				s.log("Read: %s %s", digest(p[:n]), how)
				clear(p) // a data race if a worker still has it
			}
			if single && how == "EOF" {
				s.log("%d bytes left", r.Len())
			}
		}
	}
}

// writerScript logs the first failure up to each call that leaves nothing held back,
// since more workers hold back more of the small writes before it.
func writerScript(s *script) {
	o := s.options()
	o.Concurrency = s.workers
	s.log("Encode: %s", digest(encode(s.t, s.piece(s.Below(30*small)), o)))
	z := newWriter(s.t, nil, o)
	writePiece := func(n int) string {
		p := s.piece(n)
		defer clear(p) // a data race if a worker still has it
		return outcome(func() error { _, err := z.Write(p); return err })
	}
	for range 2 {
		z.Reset(s.sink(12 * small))
		for range 1 + s.Below(5) {
			var results []string
			for range s.Below(8) {
				n := s.Below(datagen.Pick(s.Source, 1, 10, 2*small, 6*small))
				if s.oneIn(3) {
					source := &faultySource{data: s.piece(n), size: n, maxRead: 1 + s.Below(4*small), earlyEOF: s.oneIn(2)}
					results = append(results, outcome(func() error { _, err := io.Copy(z, source); return err }))
				} else {
					results = append(results, writePiece(n))
				}
			}
			switch s.Below(6) {
			case 0:
				results = append(results, outcome(z.Close))
			case 1:
				results = append(results, outcome(func() error { return z.WriteSkippable(1, s.data[:9]) }))
			case 2, 3:
				results = append(results, outcome(z.Flush))
			default:
				results = append(results, writePiece(8*small+s.Below(20*small)))
				if o.WindowSize != 0 { // that may be less than a group for each worker
					results = append(results, outcome(z.Flush))
				}
			}
			s.log("first failure: %s", cmp.Or(results...))
		}
		z.Reset(io.Discard)
		for range s.Below(8) {
			writePiece(small + 1) // the next Reset finds jobs pending
		}
	}
}
