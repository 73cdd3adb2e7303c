package reference

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"math/bits"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

var updateEncoder = flag.Bool("update-encoder", false, "rewrite testdata/golden/encoder.txt")

// kinds make n bytes of the sorts of data that the encoder tells apart. They use
// only integers, so as to be the same on every machine.
var kinds = []struct {
	name string
	make func(s source, n int) []byte
}{
	{"skewed", func(s source, n int) []byte { return s.skewed(n, s.noise(12), 75) }},
	{"sparse", func(s source, n int) []byte { return s.skewed(n, s.noise(5), 99) }},
	{"text", textLike},
	{"walk16", func(s source, n int) []byte { return s.walk(n, 2, 30, func(x int) uint64 { return uint64(x) }) }},
	{"floats", func(s source, n int) []byte { return s.walk(n, 4, 3000, float32Bits) }},
	{"pixels", pixels},
	{"mixed", func(s source, n int) []byte {
		return join(textLike(s, n/4), s.noise(n/4), make([]byte, n/4), pixels(s, n-n/4*3))
	}},
}

func textLike(s source, n int) (data []byte) {
	words := make([][]byte, 300)
	for i := range words {
		words[i] = s.skewed(1+s.below(8), []byte("etaoinshrdlcumwfgypbvkjxqz"), 12)
	}
	for len(data) < n {
		data = append(data, words[s.below(1+s.below(len(words)))]...)
		data = append(data, pick(s, " ", " ", " ", " ", " ", " ", ", ", ".\n")...)
	}
	return data[:n]
}

// walk returns a random walk in elements of the given size.
func (s source) walk(n, size, stride int, element func(x int) uint64) (data []byte) {
	for x := 0; len(data) < n; x -= s.below(stride) {
		data = append(data, le(element(x), size)...)
		x += s.below(stride)
	}
	return data[:n]
}

// float32Bits returns the bits of x/1024, rounded towards zero.
func float32Bits(x int) uint64 {
	if x == 0 {
		return 0
	}
	magnitude, sign := uint64(max(x, -x)), uint64(x)>>63
	exponent := bits.Len64(magnitude) - 1
	return sign<<31 | uint64(127+exponent-10)<<23 | magnitude<<23>>exponent%(1<<23)
}

// pixels returns three channels that follow one brightness.
func pixels(s source, n int) []byte {
	return s.walk(n, 3, 9, func(x int) uint64 {
		return uint64(byte(x+40+s.below(2))) | uint64(byte(x))<<8 | uint64(byte(x-25+s.below(3)))<<16
	})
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
		{"nofilters", aifv.WriterOptions{NoFilters: true}},
		{"trees=1", aifv.WriterOptions{Trees: 1}},
		{"trees=2", aifv.WriterOptions{Trees: 2}},
		{"trees=4,nofilters", aifv.WriterOptions{Trees: 4, NoFilters: true}},
		{"block=4096,index", aifv.WriterOptions{BlockSize: 4096, Index: true}},
	}
	lines := []string{"# Input, options, and the length and SHA-256 of what aifv.Encode gives.",
		"# To rewrite: go test ./aifv/internal/reference -run SameBytes -update-encoder"}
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
	require.Equal(t, string(must(os.ReadFile(path))), got, "if the encoder was meant to change, run with -update-encoder")
}
