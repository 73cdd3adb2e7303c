package aifv_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// salvaged is all that salvage gives.
type salvaged struct {
	data []byte
	gaps []aifv.Gap
	err  error
}

func (s *salvaged) note(g aifv.Gap) error {
	s.gaps = append(s.gaps, g)
	return nil
}

func salvage(input []byte, workers int, all ...*aifv.Dictionary) (s salvaged) {
	s.data, s.err = aifv.Decode(nil, input, &aifv.ReaderOptions{Salvage: s.note, Concurrency: workers, Dictionaries: all})
	return s
}

// isPartOf reports whether the stretches between the gaps are in data in their order, at the places
// that the gaps tell, and whether they reach its end if the gaps say so.
func (s *salvaged) isPartOf(data []byte) bool {
	start, exact := int64(0), true
	for _, g := range append(slices.Clip(s.gaps), aifv.Gap{Position: int64(len(s.data))}) {
		stretch := s.data[start:g.Position]
		i := bytes.Index(data, stretch)
		if i < 0 || exact && i > 0 || g.Lost > int64(len(data)-i-len(stretch)) {
			return false
		}
		data, start = data[i+len(stretch)+int(max(g.Lost, 0)):], g.Position
		exact = exact && g.Lost >= 0
	}
	return !exact || len(data) == 0 || s.err != nil
}

// salvageEveryWay requires the same result from any number of workers, from memory and from a pipe.
func salvageEveryWay(t *testing.T, input []byte, all ...*aifv.Dictionary) salvaged {
	t.Helper()
	want := salvage(input, 1, all...)
	require.NoError(t, want.err)
	require.Equal(t, want, salvage(input, 3, all...))

	var got salvaged
	var out bytes.Buffer
	z := newReader(t, iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(input))), &aifv.ReaderOptions{Concurrency: 2, Dictionaries: all, Salvage: func(g aifv.Gap) error {
		require.EqualValues(t, out.Len(), g.Position)
		return got.note(g)
	}})
	_, got.err = io.Copy(struct{ io.Writer }{&out}, z)
	got.data = out.Bytes()
	require.Equal(t, want, got)
	return want
}

func TestSalvageOfASoundInputHasNoGap(t *testing.T) {
	setBatchSize(t, small)
	data := logs(20 * small)
	require.Equal(t, salvaged{data: data}, salvageEveryWay(t, annotated(t, data)))
}

func TestDamageCostsOnlyTheGroupsThatItTouches(t *testing.T) {
	setBatchSize(t, small)
	data := slices.Concat(logs(12*small), flat(6*small), datagen.New(2).Log(12*small))
	d, err := aifv.NewDictionary(logs(kib))
	require.NoError(t, err)
	unused, _ := someDictionaries(t)
	random := datagen.New(1)
	for _, o := range []aifv.WriterOptions{
		{BlockSize: small, WindowSize: 3 * small}, {BlockSize: small, Index: true}, {WindowSize: 4 * small, Rsyncable: true}, {WindowSize: 2 * small, Dictionary: d},
	} {
		input := slices.Concat(encode(t, data[:20*small], &o), encode(t, data[20*small:], &o))
		groups := groupsOf(t, input, d)
		for range 100 {
			// Damage often starts near the edge of a group.
			from := datagen.Pick(random, 0, random.Below(len(input)), int(datagen.Pick(random, groups...).Offset)-5+random.Below(30))
			to := min(from+1+random.Below(datagen.Pick(random, 4, 40, 4000)), len(input))
			var filling []byte
			switch random.Below(4) {
			case 0:
				filling = make([]byte, to-from)
			case 1:
				filling = random.Noise(to - from)
			case 2:
				filling, to = random.Noise(to-from), from
			}
			s := salvageEveryWay(t, slices.Concat(input[:from], filling, input[to:]), unused, d)
			require.True(t, s.isPartOf(data), "%+v: %d to %d becomes %d bytes: %+v", o, from, to, len(filling), s.gaps)
			for _, g := range groups {
				// A frame's first group has no mark, so it is found only by the frame's header or close behind other data.
				start := g.Offset
				if g.FramePosition == 0 {
					start -= 10
				}
				if start >= int64(to) || g.Offset+g.Length <= int64(from) {
					require.True(t, bytes.Contains(s.data, dataOf(data, g)), "%+v: %d to %d becomes %d bytes, and costs %+v", o, from, to, len(filling), g)
				}
			}
		}
	}
}

func TestSalvageEndsAfterAnyDamage(t *testing.T) {
	setBatchSize(t, small)
	d, _ := someDictionaries(t)
	data := slices.Concat(events()[:600], flat(300))
	_, old := released(t, 3)
	sound := slices.Concat(annotated(t, data), encode(t, nil, &aifv.WriterOptions{Dictionary: d}), flushed(t, data, 90, &aifv.WriterOptions{Dictionary: d}),
		flushed(t, data, 60, &aifv.WriterOptions{BlockSize: small, Index: true}), old[:300], flushed(t, data, 60, nil))
	random := datagen.New(1)
	for range 300 {
		input := slices.Clone(sound)
		for range 1 + random.Below(12) {
			at, from := random.Below(len(input)), random.Below(len(sound)-200)
			input = slices.Concat(input[:at], sound[from:][:random.Below(200)], input[min(at+random.Below(50), len(input)):])
			input[random.Below(len(input))] ^= 1 << random.Below(8)
		}
		var end int64
		for _, g := range salvageEveryWay(t, input, []*aifv.Dictionary{d}[:random.Below(2)]...).gaps {
			require.True(t, g.Offset >= end && g.Length >= 0 && g.Offset+g.Length <= int64(len(input)), "%+v", g)
			end = g.Offset + g.Length
		}
	}
}

func TestSalvagePassesOverAFrameThatLacksItsDictionary(t *testing.T) {
	d, _ := someDictionaries(t)
	for _, data := range [][]byte{nil, events()[:500]} {
		lacking := encode(t, data, &aifv.WriterOptions{Dictionary: d})
		s := salvageEveryWay(t, slices.Concat(lacking, encode(t, []byte("next"), nil)))
		require.Equal(t, "next", string(s.data))
		missing := &aifv.OffsetError{Err: &aifv.MissingDictionaryError{ID: d.ID()}}
		require.Equal(t, []aifv.Gap{{Length: int64(len(lacking)), Lost: -1, Err: missing}}, s.gaps)
		require.Equal(t, salvaged{err: missing}, salvage(lacking, 1))
	}
}

func TestGapsTellTheirPlaceAndLoss(t *testing.T) {
	setBatchSize(t, small)
	data := flat(12 * small)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small})
	b, length := itemsOf(t, frame, format.Block), int64(len(frame))
	zeroed := func(from, to int64) []byte { return slices.Concat(frame[:from], make([]byte, to-from), frame[to:]) }
	gap := func(from, to int64, blocksBefore, lost int64, err error) aifv.Gap {
		return aifv.Gap{Offset: from, Length: to - from, Position: blocksBefore * small, Lost: lost, Err: err}
	}
	for name, c := range map[string]struct {
		input []byte
		want  aifv.Gap
	}{
		"a content":        {zeroed(b[4].Offset+99, b[4].Offset+200), gap(b[4].Offset, b[5].Offset, 4, small, aifv.ErrChecksum)},
		"the last content": {zeroed(b[11].Offset+99, b[11].Offset+200), gap(b[11].Offset, b[11].End(), 11, small, aifv.ErrChecksum)},
		"a header":         {zeroed(b[4].Offset, b[4].Offset+9), gap(b[4].Offset, b[6].Offset, 4, 2*small, aifv.ErrUnsupported)},
		"the frame header": {zeroed(0, 6), gap(0, 6, 0, 0, aifv.ErrHeader)},
		"the start":        {zeroed(0, 100), gap(0, b[3].Offset, 0, 3*small, aifv.ErrHeader)},
		"a missing group":  {slices.Concat(frame[:b[3].Offset], frame[b[6].Offset:]), gap(b[3].Offset, b[3].Offset, 3, 3*small, aifv.ErrChecksum)},
		"a repeated group": {slices.Concat(frame[:b[6].Offset], frame[b[3].Offset:]), gap(b[6].Offset, 2*b[6].Offset-b[3].Offset, 6, 0, aifv.ErrChecksum)},
		"junk":             {slices.Concat(frame[:b[3].Offset], make([]byte, 50), frame[b[3].Offset:]), gap(b[3].Offset, b[3].Offset+50, 3, 0, aifv.ErrUnsupported)},
		"a cut":            {frame[:b[5].Offset+50], gap(b[5].Offset, b[5].Offset+50, 5, -1, io.ErrUnexpectedEOF)},
		"trailing junk":    {append(slices.Clip(frame), "junk"...), gap(length, length+4, 12, -1, aifv.ErrTrailingData)},
	} {
		s := salvageEveryWay(t, c.input)
		require.True(t, s.isPartOf(data), name)
		require.Len(t, s.gaps, 1, name)
		require.ErrorIs(t, s.gaps[0].Err, c.want.Err, name)
		s.gaps[0].Err = c.want.Err
		require.Equal(t, c.want, s.gaps[0], name)
	}
}

func TestSalvageReachesAFrameThatWasAppendedAfterACrash(t *testing.T) {
	first, second := flat(400), datagen.New(2).Noise(400)
	copy(second, make([]byte, 30)) // so that its first block is the shorter
	for _, o := range []*aifv.WriterOptions{nil, {BlockSize: small}} {
		crashed, appended := flushed(t, first, 50, o), flushed(t, second, 50, o)
		blocks := itemsOf(t, crashed, format.Block)
		for n := range len(crashed) {
			whole := slices.IndexFunc(append(blocks, format.Item{Offset: 1 << 20}), func(b format.Item) bool { return b.End() > int64(n) })
			s := salvage(slices.Concat(crashed[:n], appended), 1)
			require.NoError(t, s.err)
			requireBytes(t, slices.Concat(first[:50*whole], second), s.data, n, s.gaps)
			require.Len(t, s.gaps, min(n, 1))
		}
	}
}

func TestSalvageFollowsTheHeadersPastAStoredArchive(t *testing.T) {
	inner := encode(t, flat(3*small), &aifv.WriterOptions{BlockSize: small})
	data := slices.Concat(datagen.New(2).Noise(100), inner, datagen.New(3).Noise(5*small))
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: 4 * small, NoFilters: true})
	frame[50] ^= 1
	requireBytes(t, data[4*small:], salvageEveryWay(t, frame).data)
}

func TestSalvageFollowsTheHeadersOfOlderVersions(t *testing.T) {
	for version := 1; version <= 3; version++ {
		data, frame := released(t, version)
		bad := itemsOf(t, frame, format.Block)[0]
		frame[bad.End()-1] ^= 1
		s := salvageEveryWay(t, frame)
		requireBytes(t, data[bad.Size:], s.data, version)
		require.Len(t, s.gaps, 1)
		require.EqualValues(t, bad.Size, s.gaps[0].Lost)
	}
}

func TestWhatSalvageDoesNotPassOver(t *testing.T) {
	data := flat(4 * small)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small})
	frame[100] ^= 1
	require.Equal(t, salvaged{err: aifv.ErrHeader}, salvage(logs(1000), 1))

	ignore := func(aifv.Gap) error { return nil }
	got, err := aifv.Decode(nil, frame, &aifv.ReaderOptions{Salvage: ignore, MaxSize: 2 * small})
	require.ErrorIs(t, err, aifv.ErrTooLarge)
	requireBytes(t, data[small:3*small], got)

	for _, stop := range []error{errBroken, io.EOF} {
		_, err = aifv.Decode(nil, frame, &aifv.ReaderOptions{Salvage: func(aifv.Gap) error { return stop }})
		require.ErrorIs(t, err, stop)
	}
	// A source's own error is not damage, whatever it looks like.
	for _, failure := range []error{errBroken, io.ErrUnexpectedEOF, aifv.ErrCorrupt} {
		for n := 50; n < len(frame); n += 1000 {
			source := io.MultiReader(bytes.NewReader(frame[:n]), iotest.ErrReader(failure))
			_, err := io.ReadAll(newReader(t, source, &aifv.ReaderOptions{Salvage: ignore}))
			require.True(t, errors.Is(err, failure), "at %d: %v", n, err)
		}
	}
}

// falseStarts returns inputs of about n bytes that are full of places worth trying. Were each tried in
// full, a mebibyte of them would take minutes.
func falseStarts(n int) map[string][]byte {
	longest := format.BlockHeader{Size: format.MaxBlockSize, ContentSize: min(n/2, format.MaxBlockSize+1)}
	stored := append(format.BlockHeader{Size: longest.ContentSize - 1, ContentSize: longest.ContentSize}.Append(nil), 0)
	run := append(format.BlockHeader{Size: format.MaxBlockSize, ContentSize: 2}.Append(nil), "\x01\x00\x00\x00\x00\x00"...)
	header, mark := format.AppendFrameHeader(nil), format.Mark{Position: 1}.Append(nil)
	sound := format.AppendChecksum(append(format.BlockHeader{Size: 1, ContentSize: 2, Link: format.First}.Append(slices.Clone(header)), "\x00x"...), []byte("x"), 0)
	linked := append(format.BlockHeader{Size: longest.ContentSize - 1, ContentSize: longest.ContentSize, Link: format.Linked}.Append(nil), 0)
	inputs := map[string][]byte{}
	for name, unit := range map[string][]byte{
		"magic numbers":             header[:4],
		"marks before long claims":  slices.Concat(mark, stored),
		"frames before long claims": slices.Concat(header, stored),
		"marks before false runs":   slices.Concat(mark, run),
		"sound blocks among claims": slices.Concat(sound, linked),
	} {
		inputs[name] = bytes.Repeat(unit, n/len(unit))
	}
	return inputs
}

func TestSalvageGetsPastFalseStarts(t *testing.T) {
	data := logs(10 * small)
	frame := encode(t, data, nil)
	for name, input := range falseStarts(512 * kib) {
		s := salvage(slices.Concat(input, make([]byte, 64*kib), frame), 2)
		require.NoError(t, s.err, name)
		require.True(t, bytes.HasSuffix(s.data, data), name)
	}
}

func TestSalvageFindsTheFewSoundGroupsAmongManyBadOnes(t *testing.T) {
	data := bytes.Repeat([]byte("a line that compresses very well\n"), 40*mib/33)
	frame := encode(t, data, &aifv.WriterOptions{Level: 1, BlockSize: 256 * kib})
	var want int
	for i, b := range itemsOf(t, frame, format.Block) {
		if i%50 == 49 {
			want += b.Size
		} else {
			frame[b.End()-format.ChecksumSize-int64(b.ContentSize)] ^= 0x80
		}
	}
	require.Len(t, salvage(frame, 2).data, want)
}

// BenchmarkSalvageOfASoundInput reports the best time with Salvage as a multiple of that without.
func BenchmarkSalvageOfASoundInput(b *testing.B) {
	frame := encode(b, logs(largeSize), nil)
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			var readers [2]*aifv.Reader
			for i, callback := range []func(aifv.Gap) error{nil, new(salvaged).note} {
				readers[i] = newReader(b, bytes.NewReader(frame), &aifv.ReaderOptions{Concurrency: workers, Salvage: callback})
			}
			best := [2]float64{math.Inf(1), math.Inf(1)}
			for b.Loop() {
				for i, z := range readers {
					best[i] = min(best[i], elapsed(func() {
						require.NoError(b, z.Reset(bytes.NewReader(frame)))
						_, err := io.Copy(io.Discard, z)
						require.NoError(b, err)
					}))
				}
			}
			b.ReportMetric(best[1]/best[0], "x-time")
		})
	}
}

func BenchmarkSalvageOfFalseStarts(b *testing.B) {
	for _, size := range []int{2 * mib, 16 * mib} {
		for name, input := range falseStarts(size) {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				b.SetBytes(int64(len(input)))
				for b.Loop() {
					salvage(input, 1)
				}
			})
		}
	}
}

func TestReaderAtSalvagesAFileThatIsStillBeingWritten(t *testing.T) {
	data := logs(1000)
	frame := flushed(t, data, 100, &aifv.WriterOptions{Index: true})
	frame = slices.Concat(frame, flushed(t, data, 100, nil))
	blocks := itemsOf(t, frame, format.Block)
	for n := int64(format.FrameHeaderSize); n <= int64(len(frame)); n++ {
		var s salvaged
		z, err := aifv.NewReaderAtOptions(bytes.NewReader(frame), n, &aifv.ReaderOptions{Salvage: s.note})
		require.NoError(t, err)
		whole := len(slices.DeleteFunc(slices.Clone(blocks), func(b format.Item) bool { return b.End() > n }))
		got, err := io.ReadAll(io.NewSectionReader(z, 0, 1<<20))
		require.NoError(t, err)
		requireBytes(t, slices.Concat(data, data)[:100*whole], got, n)
		require.Equal(t, salvage(frame[:n], 1).gaps, s.gaps, n)
	}
}
