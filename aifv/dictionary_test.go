package aifv_test

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"fmt"
	"io"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// events is JSON, of which eventDictionary has seen the first trainedEvents bytes.
var events = sync.OnceValue(func() []byte { return datagen.New(1).JSON(300 << 10) })

const trainedEvents = 64 << 10

func eventSamples() [][]byte { return slices.Collect(slices.Chunk(events()[:trainedEvents], 200)) }

var eventDictionary = sync.OnceValues(func() (*aifv.Dictionary, error) { return aifv.TrainDictionary(eventSamples(), 4<<10) })

// someDictionaries returns a trained dictionary and a plain one, both for events.
func someDictionaries(t *testing.T) (trained, plain *aifv.Dictionary) {
	trained, err := eventDictionary()
	require.NoError(t, err)
	plain, err = aifv.NewDictionary(events()[:4<<10])
	require.NoError(t, err)
	return trained, plain
}

func holding(all ...*aifv.Dictionary) *aifv.ReaderOptions {
	return &aifv.ReaderOptions{Dictionaries: all}
}

// requireReadable reads input in every way.
func requireReadable(t *testing.T, data, input []byte, all ...*aifv.Dictionary) {
	got, err := aifv.Decode(nil, input, holding(all...))
	require.NoError(t, err)
	requireBytes(t, data, got)

	z, err := aifv.NewReaderOptions(bytes.NewReader(input), &aifv.ReaderOptions{Dictionaries: all, Concurrency: 3})
	require.NoError(t, err)
	got, err = io.ReadAll(z)
	require.NoError(t, err)
	requireBytes(t, data, got)

	at, err := aifv.NewReaderAtOptions(bytes.NewReader(input), int64(len(input)), holding(all...))
	require.NoError(t, err)
	for _, from := range []int{len(data) * 2 / 3, 0} {
		got, err = io.ReadAll(io.NewSectionReader(at, int64(from), at.Size()))
		require.NoError(t, err)
		requireBytes(t, data[from:], got)
	}
}

func TestDictionariesShrinkMessages(t *testing.T) {
	trained, plain := someDictionaries(t)
	size := func(d *aifv.Dictionary) (total int) {
		for message := range slices.Chunk(events()[trainedEvents:][:20<<10], 200) {
			frame := encode(t, message, &aifv.WriterOptions{Dictionary: d})
			requireReadable(t, message, frame, plain, trained)
			total += len(frame)
		}
		return total
	}
	assert.Less(t, size(plain), size(nil)*7/10)
	assert.Less(t, size(trained), size(plain)*9/10)
}

func TestDictionaryServesEveryLengthAndOption(t *testing.T) {
	trained, _ := someDictionaries(t)
	unseen, numbers := events()[trainedEvents:], datagen.New(2).Sensor(40<<10)
	inputs := [][]byte{unseen[:100<<10], numbers, slices.Concat(numbers, unseen[:3000]), slices.Concat(unseen[:20<<10], numbers)}
	for _, n := range []int{0, 1, 3, 9, 8 << 10, 8<<10 + 1, 32<<10 + 1} {
		inputs = append(inputs, unseen[:n])
	}
	for _, o := range []aifv.WriterOptions{{}, {Level: 1, Index: true}, {Level: 8}, {BlockSize: 4096, Index: true, Concurrency: 2}, {WindowSize: 36 << 10}} {
		for _, data := range inputs {
			o.Dictionary = trained
			frame := encode(t, data, &o)
			assert.LessOrEqual(t, len(frame), aifv.MaxEncodedLen(len(data)))
			requireReadable(t, data, frame, trained)
		}
	}
}

func TestDictionaryGainsOnLongMessagesAndFlushedStreams(t *testing.T) {
	// Only the dictionary can shrink these bytes, and only the history their second copy.
	noise := datagen.New(3).Noise(60 << 10)
	d, err := aifv.NewDictionary(noise[:10<<10])
	require.NoError(t, err)
	data := slices.Concat(noise, noise[10<<10:])
	for _, flush := range []int{500, 9000, len(data)} {
		var out bytes.Buffer
		z, err := aifv.NewWriterOptions(&out, &aifv.WriterOptions{Dictionary: d})
		require.NoError(t, err)
		for message := range slices.Chunk(data, flush) {
			_, err = z.Write(message)
			require.NoError(t, err)
			require.NoError(t, z.Flush())
		}
		require.NoError(t, z.Close())
		requireReadable(t, data, out.Bytes(), d)
		assert.Less(t, out.Len(), 56<<10, "flushed every %d bytes", flush)
	}
}

func TestAllOfTheLargestDictionaryIsReached(t *testing.T) {
	noise := datagen.New(5).Noise(aifv.MaxDictionarySize)
	d, err := aifv.NewDictionary(noise)
	require.NoError(t, err)
	message := slices.Concat(noise[:1000], noise[len(noise)-20:], noise[2<<20:][:1000], noise[len(noise)-9000:][:20])
	frame := encode(t, message, &aifv.WriterOptions{Dictionary: d})
	requireReadable(t, message, frame, d)
	assert.Less(t, len(frame), 60)
}

func TestDictionariesOfAFewBytes(t *testing.T) {
	for n := 1; n < 12; n++ {
		d, err := aifv.NewDictionary([]byte("abcdefghijk"[:n]))
		require.NoError(t, err)
		data := bytes.Repeat([]byte("abcdefghijk"[:n]), 9)
		requireReadable(t, data, encode(t, data, &aifv.WriterOptions{Dictionary: d}), d)
	}
}

func TestUnlikeMessagesCostLittle(t *testing.T) {
	trained, _ := someDictionaries(t)
	for name, data := range datagen.EveryKind(20 << 10) {
		for _, n := range []int{30, 300, 3000, 20 << 10} {
			with := encode(t, data[:n], &aifv.WriterOptions{Dictionary: trained})
			assert.LessOrEqual(t, len(with), len(encode(t, data[:n], nil))+8, "%d bytes of %s", n, name)
		}
	}
}

func TestADictionaryLeavesTheFiltersOn(t *testing.T) {
	s := datagen.New(1)
	for name, c := range map[string]struct {
		data []byte
		size int
	}{
		"short numbers": {s.Decimals(128 << 10), 2 << 10}, "long numbers": {s.Decimals(256 << 10), 32 << 10},
		"table": {s.CSV(512 << 10), 32 << 10}, "long log": {s.Log(1 << 20), 512 << 10},
	} {
		pieces := slices.Collect(slices.Chunk(c.data, c.size))
		d, err := aifv.TrainDictionary(slices.Collect(slices.Chunk(c.data[:len(c.data)/2], 2<<10)), 16<<10)
		require.NoError(t, err)
		for _, level := range []int{1, 6} {
			for _, piece := range pieces[len(pieces)/2:] {
				with, without := encode(t, piece, &aifv.WriterOptions{Level: level, Dictionary: d}), encode(t, piece, &aifv.WriterOptions{Level: level})
				assert.LessOrEqual(t, len(with), len(without)*101/100+8, "%s, level %d", name, level)
			}
		}
	}
}

func TestDictionaryMessagesAllocateNothing(t *testing.T) {
	if raceEnabled {
		t.Skip("the race detector empties pools")
	}
	trained, plain := someDictionaries(t)
	options, reading := []aifv.WriterOptions{{Dictionary: trained}, {Dictionary: plain}}, holding(trained, plain)
	var frame, decoded []byte
	run := func() {
		for i := range options {
			frame, _ = aifv.Encode(frame[:0], events()[trainedEvents:][:1000], &options[i])
			decoded, _ = aifv.Decode(decoded[:0], frame, reading)
		}
	}
	// A pooled coder that an earlier test gave a large input is replaced once, which one of three tries may meet.
	assert.Zero(t, min(testing.AllocsPerRun(20, run), testing.AllocsPerRun(20, run), testing.AllocsPerRun(20, run)))
	assert.Len(t, decoded, 1000)
}

func TestMissingDictionaryIsReportedBeforeItsFrame(t *testing.T) {
	trained, plain := someDictionaries(t)
	message := events()[trainedEvents:][:300]
	first, second := encode(t, message, &aifv.WriterOptions{Dictionary: plain}), encode(t, message, &aifv.WriterOptions{Dictionary: trained})
	both := slices.Concat(first, second)
	requireReadable(t, slices.Concat(message, message), both, trained, plain)
	requireMissing := func(err error) {
		var missing *aifv.MissingDictionaryError
		require.ErrorAs(t, err, &missing)
		require.Equal(t, trained.ID(), missing.ID)
		require.ErrorContains(t, err, fmt.Sprintf("%08x", trained.ID()))
	}

	got, err := aifv.Decode(nil, both, holding(plain))
	requireMissing(err)
	requireBytes(t, message, got)
	_, err = aifv.NewReader(bytes.NewReader(second))
	requireMissing(err)
	_, err = aifv.NewReaderAtOptions(bytes.NewReader(both), int64(len(both)), holding(plain))
	requireMissing(err)

	// A wrong dictionary that has the right identifier gives no bytes.
	binary.LittleEndian.PutUint32(second[format.FrameHeaderSize:], plain.ID())
	got, err = aifv.Decode(nil, second, holding(plain))
	require.Error(t, err)
	require.Empty(t, got)
}

func TestReaderAtKeepsToMaxSize(t *testing.T) {
	for _, index := range []bool{false, true} {
		frame := encode(t, events()[:100], &aifv.WriterOptions{Index: index})
		_, err := aifv.NewReaderAtOptions(bytes.NewReader(frame), int64(len(frame)), &aifv.ReaderOptions{MaxSize: 100})
		assert.NoError(t, err)
		_, err = aifv.NewReaderAtOptions(bytes.NewReader(frame), int64(len(frame)), &aifv.ReaderOptions{MaxSize: 99})
		assert.ErrorIs(t, err, aifv.ErrTooLarge)
	}
}

func TestOptionsThatCannotHaveADictionary(t *testing.T) {
	d, _ := someDictionaries(t)
	for _, o := range []aifv.WriterOptions{
		{Dictionary: d, NoMatches: true}, {Dictionary: d, NoFilters: true},
		{Dictionary: d, Level: aifv.HuffmanOnly}, {Dictionary: new(aifv.Dictionary)},
	} {
		_, err := aifv.Encode(nil, nil, &o)
		assert.ErrorContains(t, err, "invalid Dictionary")
	}
	for _, bad := range []*aifv.Dictionary{nil, {}} {
		_, err := aifv.Decode(nil, nil, holding(d, bad))
		assert.ErrorContains(t, err, "invalid Dictionaries[1]")
		_, err = bad.MarshalBinary()
		assert.Error(t, err)
	}
}

func TestTrainingKeepsWhatSamplesShare(t *testing.T) {
	const shared, private = "every other sample has this sentence in it", "one sample alone repeats this sentence. "
	r := datagen.New(4)
	samples := [][]byte{bytes.Repeat([]byte(private), 100), nil}
	for i := range 40 {
		samples = append(samples, slices.Concat(r.Noise(i%7), []byte(shared), r.Noise(300)), r.Noise(300))
	}
	var files [2][]byte
	for i := range files {
		d, err := aifv.TrainDictionary(samples, 100)
		require.NoError(t, err)
		files[i], _ = d.MarshalBinary()
	}
	assert.Equal(t, files[0], files[1])
	assert.Contains(t, string(files[0]), shared)
	assert.NotContains(t, string(files[0]), private[:10])
	const contentSizeAt = 13
	assert.LessOrEqual(t, binary.LittleEndian.Uint32(files[0][contentSizeAt:]), uint32(100))
}

func TestDictionaryErrorsNameTheirCause(t *testing.T) {
	for cause, c := range map[string]struct {
		samples [][]byte
		size    int
	}{
		"too few samples":       {append(eventSamples()[:7], nil), 100},
		"and have 0":            {nil, 100},
		"every sample is empty": {make([][]byte, 20), 100},
		"no two samples share":  {bytes.Fields([]byte("a b c d e f g h")), 100},
		"size 0":                {eventSamples(), 0},
		"size 4194305":          {eventSamples(), aifv.MaxDictionarySize + 1},
	} {
		_, err := aifv.TrainDictionary(c.samples, c.size)
		assert.ErrorContains(t, err, cause)
	}
	_, err := aifv.NewDictionary(nil)
	assert.ErrorContains(t, err, "size 0")

	d, _ := someDictionaries(t)
	file, _ := d.MarshalBinary()
	changed := func(at int) []byte { return slices.Concat(file[:at], []byte{file[at] + 1}, file[at+1:]) }
	for cause, bad := range map[string][]byte{
		"empty": nil, "not an aifvzip dictionary": encode(t, file, nil), "unknown version 4": changed(4), "cut short": file[:len(file)-1],
		"goes on": append(slices.Clip(file), 0), "checksum": changed(len(file) - 1), "out of range": changed(16),
	} {
		_, err := aifv.ParseDictionary(bad)
		assert.ErrorIs(t, err, aifv.ErrInvalidDictionary)
		assert.ErrorContains(t, err, cause)
	}
	parsed, err := aifv.ParseDictionary(file)
	require.NoError(t, err)
	clear(file) // the Dictionary has its own copy
	requireReadable(t, events()[:500], encode(t, events()[:500], &aifv.WriterOptions{Dictionary: d}), parsed)
}

func TestDictionarySurvivesGob(t *testing.T) {
	type settings struct{ Dictionary *aifv.Dictionary }
	d, _ := someDictionaries(t)
	var stored bytes.Buffer
	require.NoError(t, gob.NewEncoder(&stored).Encode(settings{d}))
	var loaded settings
	require.NoError(t, gob.NewDecoder(&stored).Decode(&loaded))
	requireReadable(t, events()[:500], encode(t, events()[:500], &aifv.WriterOptions{Dictionary: d}), loaded.Dictionary)

	require.ErrorIs(t, loaded.Dictionary.UnmarshalBinary([]byte("junk")), aifv.ErrInvalidDictionary)
	require.Equal(t, d.ID(), loaded.Dictionary.ID())
}
