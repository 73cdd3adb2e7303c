package conformance

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/aifvzip/aifvzip/internal/forge"

	"github.com/aifvzip/aifvzip/aifv"
)

// expand returns data, and then a stretch for each three bytes of recipe. Those give its
// kind, its length of up to 64 KiB, and a seed. Besides the kinds of TestSameBytes, a stretch
// may repeat data with a few changes, or be what a random content decodes to. Eight times
// the length, for one seed in 32, reaches the second block.
func expand(data, recipe []byte) []byte {
	const most = 600 << 10
	out := slices.Clone(data)
	for ; len(recipe) >= 3 && len(out) < most; recipe = recipe[3:] {
		k, n, s := int(recipe[0])%(len(kinds)+2), 1+int(recipe[1])*int(recipe[1]), newSource(uint64(recipe[2]))
		if recipe[2]%32 == 31 {
			n *= 8
		}
		switch {
		case k < len(kinds):
			out = append(out, kinds[k].make(s, n)...)
		case k == len(kinds) || len(data) == 0:
			out = append(out, generator{source: s, version: 2, filters: 2}.piece(min(n, 20000)).Data...)
		default:
			for end := len(out) + n; len(out) < end; {
				out = append(out, data...)
				out[len(out)-1-s.Below(len(data))] += byte(s.Below(3))
			}
		}
	}
	return out
}

// writerOptions draws any options that are valid together.
func (s source) writerOptions() aifv.WriterOptions {
	options := aifv.WriterOptions{
		Level:       s.Below(12) - 2,
		Trees:       s.Below(9),
		BlockSize:   pick(s, 0, 0, 0, 4096, 4096+s.Below(30000)),
		ElementSize: pick(s, 0, 0, pick(s, 1, 2, 3, 4, 8)),
		NoFilters:   s.Below(8) == 0,
		Index:       s.Below(3) == 0,
		Concurrency: s.Below(4),
		NoMatches:   s.Below(6) == 0,
		WindowSize:  pick(s, 0, 0, 4096, 4096+s.Below(100000), 16<<20),
		Rsyncable:   s.Below(8) == 0,
	}
	if s.Below(8) == 0 {
		options.ElementSize = 1 + s.Below(256)
	}
	if !options.NoFilters && !options.NoMatches && options.Level != aifv.HuffmanOnly && s.Below(3) == 0 {
		options.Dictionary = pick(s, known().ofProduct...)
	}
	return options
}

// FuzzRoundTrip encodes what a recipe expands to, under options drawn from seed.
func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte(nil), []byte(nil), uint64(0))
	for seed := range seeds(48) {
		s := newSource(seed)
		f.Add(s.Noise(s.Below(40)), Join([]byte{byte(seed), byte(s.Below(170)), 0}, s.Noise(3*s.Below(3))), seed)
	}
	f.Fuzz(func(t *testing.T, data, recipe []byte, seed uint64) {
		data = expand(data, recipe)
		options := newSource(seed).writerOptions()
		encoded := must(aifv.Encode(nil, data, &options))
		requireDecodes(t, encoded, data)
	})
}

// FuzzRoundTripOfFields puts any bytes in place of some of a table's or a log's, and has the
// encoder look for fields in the result.
func FuzzRoundTripOfFields(f *testing.F) {
	for seed, insert := range []string{"", "0", "-", "00", "-0.0", "1e5", "\"", "\t\t", "\n", "\x00\x01", "9223372036854775808", "2024-13-45 25:61:61"} {
		f.Add([]byte(insert), uint64(seed))
	}
	f.Fuzz(func(t *testing.T, insert []byte, seed uint64) {
		s := newSource(seed)
		text := pick(s, trades, source.Log, source.CSV, source.JSON)(s, 1+s.Below(pick(s, 3000, 60000)))
		var data []byte
		for _, piece := range s.ragged(text, 4*len(insert)+pick(s, 100, 2000, 50000)) {
			data = append(append(data, piece[:max(len(piece)-s.Below(3), 0)]...), insert...)
		}
		requireDecodes(t, must(aifv.Encode(nil, data, &aifv.WriterOptions{Level: pick(s, 6, 7, 7)})), data)
	})
}

// The calls of a script. Each takes two bytes: one for the call, and one for its size.
const (
	callWriteAndFlush = iota
	callWriteMuchAndFlush
	callWrite
	callFlush
	callWriteSkippable
	callReset
	callCloseAndReset
	scriptCalls
)

// A scriptRun gives data to a Writer piece by piece, and follows it with a Reader.
type scriptRun struct {
	*testing.T
	options aifv.WriterOptions
	writer  *aifv.Writer
	reader  *aifv.Reader
	// The other fields start anew at each Reset.
	encoded, unread bytes.Buffer // all that the Writer gave, and what the Reader has yet to take of it
	data            []byte
	read            int                        // how much of data the Reader has delivered
	calls           []func(*aifv.Writer) error // to be made again on another Writer
}

func (r *scriptRun) reset() {
	r.encoded, r.unread, r.data, r.read, r.calls = bytes.Buffer{}, bytes.Buffer{}, nil, 0, nil
	r.writer.Reset(io.MultiWriter(&r.encoded, &r.unread))
}

func (r *scriptRun) call(call func(*aifv.Writer) error) {
	r.calls = append(r.calls, call)
	require.NoError(r, call(r.writer))
}

// write scribbles on its copy of the piece afterwards, as a caller may.
func (r *scriptRun) write(piece []byte) {
	lent := slices.Clone(piece)
	must(r.writer.Write(lent))
	clear(lent)
	r.data = append(r.data, piece...)
	r.calls = append(r.calls, func(w *aifv.Writer) error {
		_, err := w.Write(piece)
		return err
	})
}

// flush checks that the Reader then delivers all the data. It would meet the end of its
// source if it needed a byte more.
func (r *scriptRun) flush() {
	r.call((*aifv.Writer).Flush)
	if r.read == 0 && len(r.data) > 0 {
		require.NoError(r, r.reader.Reset(&r.unread))
	}
	got := make([]byte, len(r.data)-r.read)
	_, err := io.ReadFull(r.reader, got)
	require.NoError(r, err, "reading what was flushed, from %d", r.read)
	require.True(r, bytes.Equal(r.data[r.read:], got), "wrong bytes after a Flush, from %d", r.read)
	r.read = len(r.data)
}

// close checks the output with every decoder, and against that of a new Writer with another
// concurrency.
func (r *scriptRun) close() {
	r.call((*aifv.Writer).Close)
	requireDecodes(r.T, r.encoded.Bytes(), r.data)

	var again bytes.Buffer
	options := r.options
	options.Concurrency = (options.Concurrency + 2) % 4
	fresh := must(aifv.NewWriterOptions(&again, &options))
	for _, call := range r.calls {
		require.NoError(r, call(fresh))
	}
	require.True(r, bytes.Equal(r.encoded.Bytes(), again.Bytes()), "a new Writer gives other bytes")
}

// FuzzWriterScript makes the calls of a script on one Writer, under options drawn from seed.
// It writes what the recipe expands to, over and over.
func FuzzWriterScript(f *testing.F) {
	for seed := range seeds(32) {
		s := newSource(seed)
		script := s.Noise(2 * s.Below(30))
		for i := 0; i < len(script); i += 2 {
			script[i], script[i+1] = pick(s, script[i], callWriteAndFlush), script[i+1]/2
		}
		f.Add(script, []byte{byte(seed), byte(s.Below(170)), 0}, seed)
	}
	// This flushed stream fills more than one group.
	f.Add(bytes.Repeat([]byte{callWriteMuchAndFlush, 200, callWriteAndFlush, 50}, 4), []byte{7, 255, 0}, uint64(0))
	f.Fuzz(func(t *testing.T, script, recipe []byte, seed uint64) {
		const most = 1 << 20
		source, written := expand([]byte("script"), recipe), 0
		next := func(n int) (piece []byte) {
			for n = min(n, most-written); len(piece) < n; written++ {
				piece = append(piece, source[written%len(source)])
			}
			return piece
		}
		r := &scriptRun{T: t, reader: must(newReader(FrameOf(), aifv.ReaderOptions{}))}
		if seed != 0 {
			r.options = newSource(seed).writerOptions()
		}
		r.writer = must(aifv.NewWriterOptions(nil, &r.options))
		for r.reset(); len(script) >= 2; script = script[2:] {
			switch size := int(script[1]); script[0] % scriptCalls {
			case callWriteAndFlush:
				r.write(next(size + size*size/64))
				r.flush()
			case callWriteMuchAndFlush:
				r.write(next(size * size * size / 64))
				r.flush()
			case callWrite:
				r.write(next(size * size / 4))
			case callFlush:
				r.flush()
			case callWriteSkippable:
				r.call(func(w *aifv.Writer) error { return w.WriteSkippable(byte(size), make([]byte, size%50)) })
			case callCloseAndReset:
				r.close()
				r.reset()
			case callReset:
				r.reset()
			}
		}
		r.close()
	})
}
