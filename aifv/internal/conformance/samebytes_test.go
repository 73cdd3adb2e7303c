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

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

var updateEncoder = flag.Bool("update-encoder", false, "rewrite testdata/golden/encoder.txt")

// A kind makes n bytes of one of the sorts of data that the encoder tells apart.
type kind struct {
	name string
	make func(s source, n int) []byte
}

var kinds = slices.Concat(format1Kinds, []kind{
	{"log", source.Log},
	{"copies", func(s source, n int) []byte { return s.Repeats(n, 1<<17) }},
	{"record", func(s source, n int) []byte { return s.Records(n, 28) }},
	{"image", func(s source, n int) []byte { return datagen.BigEndian(s.Image(n, 333, 2), 2) }},
	{"tenths", source.Decimals},
})

var format1Kinds = []kind{
	{"skewed", func(s source, n int) []byte { return s.Skewed(n, s.Noise(12), 75) }},
	{"sparse", func(s source, n int) []byte { return s.Skewed(n, s.Noise(5), 99) }},
	{"text", source.Text},
	{"walk16", func(s source, n int) []byte { return s.Walk(n, 2, 30, func(x int) uint64 { return uint64(x) }) }},
	{"floats", source.Floats},
	{"pixels", source.Pixels},
	{"mixed", func(s source, n int) []byte {
		return join(s.Text(n/4), s.Noise(n/4), make([]byte, n/4), s.Pixels(n-n/4*3))
	}},
}

// The encoder may change between releases, but never with the machine or kernel.
func TestSameBytes(t *testing.T) {
	settings := []struct {
		name    string
		options aifv.WriterOptions
	}{
		{"level=1", aifv.WriterOptions{Level: 1}},
		{"level=6", aifv.WriterOptions{Level: 6}},
		{"level=7", aifv.WriterOptions{Level: 7}},
		{"level=9", aifv.WriterOptions{Level: 9}},
		{"format=1", aifv.WriterOptions{Format: 1}},
		{"format=1,level=9", aifv.WriterOptions{Format: 1, Level: 9}},
		{"nomatches", aifv.WriterOptions{NoMatches: true}},
		{"nofilters", aifv.WriterOptions{NoFilters: true}},
		{"trees=1", aifv.WriterOptions{Trees: 1}},
		{"trees=2", aifv.WriterOptions{Trees: 2}},
		{"trees=4,nofilters", aifv.WriterOptions{Trees: 4, NoFilters: true}},
		{"block=4096,index", aifv.WriterOptions{BlockSize: 4096, Index: true}},
	}
	lines := []string{"# Input, options, and the length and SHA-256 of what aifv.Encode gives.",
		"# To rewrite: go test ./aifv/internal/conformance -run SameBytes -update-encoder"}
	note := func(kind, setting string, data []byte) {
		lines = append(lines, fmt.Sprintf("%-6s %-17s %6d %x", kind, setting, len(data), sha256.Sum256(data)))
	}
	for _, kind := range kinds {
		data := kind.make(newSource(1), 300_007) // a whole block and a ragged one
		note(kind.name, "(the input)", data)
		for _, setting := range settings {
			encoded := must(aifv.Encode(nil, data, &setting.options))
			require.True(t, bytes.Equal(data, must(aifv.Decode(nil, encoded, nil))), "%s %s", kind.name, setting.name)
			note(kind.name, setting.name, encoded)
		}
	}
	got, path := strings.Join(lines, "\n")+"\n", filepath.Join(goldenDir, "encoder.txt")
	if *updateEncoder {
		require.NoError(t, os.WriteFile(path, []byte(got), 0o666))
	}
	want := strings.Split(string(must(os.ReadFile(path))), "\n")
	changed := slices.DeleteFunc(lines, func(line string) bool { return slices.Contains(want, line) })
	require.True(t, strings.Join(want, "\n") == got,
		"%d lines differ, such as %q; if the encoder was meant to change, run with -update-encoder", len(changed), changed[:min(len(changed), 3)])
}
