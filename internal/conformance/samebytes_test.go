package conformance

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	. "github.com/aifvzip/aifvzip/internal/forge"

	"github.com/aifvzip/aifvzip/aifv"
)

var updateEncoder = flag.Bool("update-encoder", false, "rewrite testdata/golden/encoder.txt")

type setting struct {
	name    string
	options aifv.WriterOptions
}

// mainSettings are tried on every kind of data.
var mainSettings = []setting{
	{"level=6", aifv.WriterOptions{Level: 6}},
	{"level=1", aifv.WriterOptions{Level: 1}},
	{"nomatches", aifv.WriterOptions{NoMatches: true}},
	{"level=7", aifv.WriterOptions{Level: 7}},
}

// otherSettings complete the parsers and efforts. Each kind of data gets a third of them.
var otherSettings = []setting{
	{"level=2", aifv.WriterOptions{Level: 2}},
	{"level=3", aifv.WriterOptions{Level: 3}},
	{"level=4", aifv.WriterOptions{Level: 4}},
	{"level=8", aifv.WriterOptions{Level: 8}},
	{"level=9", aifv.WriterOptions{Level: 9}},
	{"window=65536", aifv.WriterOptions{WindowSize: 65536}},
	{"nofilters", aifv.WriterOptions{NoFilters: true}},
	{"trees=1", aifv.WriterOptions{Trees: 1}},
	{"trees=2", aifv.WriterOptions{Trees: 2}},
	{"trees=4,nofilters", aifv.WriterOptions{Trees: 4, NoFilters: true}},
	{"element=12", aifv.WriterOptions{ElementSize: 12}},
	{"block=4096,index", aifv.WriterOptions{BlockSize: 4096, Index: true}},
}

// streamSettings have each parser that keeps a history, and groups that end at a Flush.
var streamSettings = []setting{
	{"level=6", aifv.WriterOptions{Level: 6}},
	{"level=1", aifv.WriterOptions{Level: 1}},
	{"level=7", aifv.WriterOptions{Level: 7}},
	{"level=9", aifv.WriterOptions{Level: 9}},
	{"window=4096,index", aifv.WriterOptions{WindowSize: 4096, Index: true}},
}

// An encoding is some inputs, and settings to try on them.
type encoding struct {
	name     string
	inputs   [][]byte
	settings []setting
	encode   func(inputs [][]byte, options *aifv.WriterOptions) []byte
}

func asFrames(inputs [][]byte, options *aifv.WriterOptions) (encoded []byte) {
	for _, input := range inputs {
		encoded = must(aifv.Encode(encoded, input, options))
	}
	return encoded
}

// asFlushes writes one stream, and flushes it after each input.
func asFlushes(inputs [][]byte, options *aifv.WriterOptions) []byte {
	var encoded bytes.Buffer
	w := must(aifv.NewWriterOptions(&encoded, options))
	for _, input := range inputs {
		must(w.Write(input))
		must(0, w.Flush())
	}
	must(0, w.Close())
	return encoded.Bytes()
}

// ragged cuts data into pieces of up to most bytes.
func (s source) ragged(data []byte, most int) (pieces [][]byte) {
	for len(data) > 0 {
		n := min(1+s.Below(1+s.Below(most)), len(data))
		pieces, data = append(pieces, data[:n]), data[n:]
	}
	return pieces
}

func encodings() (all []encoding) {
	var messages, samples [][]byte
	for i, kind := range kinds {
		data := kind.make(newSource(1), 300_007) // a whole block and a ragged one
		some := slices.Clone(mainSettings)
		// With -short, which is also used under emulation, only three kinds get their third.
		for j := i % 3; j < len(otherSettings) && (!testing.Short() || i >= len(kinds)-3); j += 3 {
			some = append(some, otherSettings[j])
		}
		all = append(all, encoding{kind.name, [][]byte{data}, some, asFrames})
		// The lengths straddle the encoder's limits for fixed codes and for messages.
		for _, n := range []int{1, 30, 200, 1024, 1025, 8192, 8193} {
			messages = append(messages, data[:n])
		}
		samples = append(samples, data[:9000])
	}
	s := newSource(1)
	// This spans the longest block of the lower levels, and its copies reach far.
	long := s.Repeats(1<<20+70_001, 1<<20)
	events := s.ragged(s.JSON(280_000), 600)
	withDictionary := []setting{
		{"dictionary", aifv.WriterOptions{Dictionary: trainedDictionary()}},
		{"dictionary,level=9", aifv.WriterOptions{Dictionary: trainedDictionary(), Level: 9}},
	}
	return append(all,
		encoding{"entries", slices.Concat(events[:200], samples), withDictionary, asFrames},
		encoding{"short", messages, slices.Concat(mainSettings, otherSettings), asFrames},
		encoding{"long", [][]byte{long}, append(mainSettings[:2:2], setting{"rsyncable", aifv.WriterOptions{Rsyncable: true}}), asFrames},
		encoding{"events", events, slices.Concat(streamSettings, withDictionary[:1]), asFlushes},
		encoding{"flushed", s.ragged(Join(samples...), 20_000), streamSettings, asFlushes})
}

// The encoder may change between releases, but never with the machine or kernel.
func TestSameBytes(t *testing.T) {
	t.Parallel()
	lines := []string{"# Input, options, and the length and SHA-256 of what the encoder writes.",
		"# To rewrite: go test ./internal/conformance -run SameBytes -update-encoder"}
	note := func(kind, setting string, data []byte) {
		lines = append(lines, fmt.Sprintf("%-7s %-18s %7d %x", kind, setting, len(data), sha256.Sum256(data)))
	}
	note("trained", "(the dictionary)", must(trainedDictionary().MarshalBinary()))
	found := features{}
	for _, e := range encodings() {
		data := Join(e.inputs...)
		note(e.name, "(the input)", data)
		for _, setting := range e.settings {
			encoded := e.encode(e.inputs, &setting.options)
			require.True(t, bytes.Equal(data, must(aifv.Decode(nil, encoded, &aifv.ReaderOptions{Dictionaries: known().ofProduct}))), "%s %s", e.name, setting.name)
			note(e.name, setting.name, encoded)
			found.addInput(t, encoded)
		}
	}
	for _, path := range []string{
		"stored", "run", "coded", "sparse", "planes", "matches", "fixed", "wide", "columns", "values", "decimals",
		"planes with row_length", "planes with byte_order", "planes with step center", "fixed with streams 4",
		"wide with streams 64", "wide in matches", "matches in planes", "planes in columns",
		"linked group-matches", "wide in group-matches", "matches in group-matches", "linked compact",
		"matches in fields", "planes in numbers", "numbers with predicted_from", "strings with echoes",
	} {
		assert.True(t, found[path], "no input makes the encoder write: %s", path)
	}

	path := filepath.Join(goldenDir, "encoder.txt")
	if *updateEncoder {
		require.False(t, testing.Short(), "-short leaves out some lines")
		require.NoError(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666))
	}
	want := strings.Split(strings.TrimSuffix(string(must(os.ReadFile(path))), "\n"), "\n")
	assert.True(t, testing.Short() || len(want) == len(lines), "%d lines, and not %d", len(lines), len(want))
	changed := slices.DeleteFunc(lines, func(line string) bool { return slices.Contains(want, line) })
	require.Zero(t, len(changed),
		"lines differ, such as %q; if the encoder was meant to change, run with -update-encoder", changed[:min(len(changed), 3)])
}
