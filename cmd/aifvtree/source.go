package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aifvzip/aifvzip/model"
)

// A source is an alphabet with weights. A symbol is an index into both slices.
type source struct {
	names   []string
	weights []float64
	isBytes bool // the symbols are the byte values of a file
}

// openInput opens a file, or returns stdin if path is "-", with a name for messages.
func openInput(path string, stdin io.Reader) (in io.ReadCloser, name string, err error) {
	if path == "-" {
		return io.NopCloser(stdin), "standard input", nil
	}
	in, err = os.Open(path)
	return in, strconv.Quote(path), err
}

// readSource counts the bytes of a file, or of stdin if path is "-".
func readSource(path string, stdin io.Reader) (*source, error) {
	in, name, err := openInput(path, stdin)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	var counts byteCounter
	size, err := io.Copy(&counts, in)
	if err != nil {
		return nil, err
	}
	if size == 0 {
		return nil, fmt.Errorf("%s is empty", name)
	}
	src := &source{weights: counts.Weights(), isBytes: true}
	for b := range model.MaxSymbols {
		name := fmt.Sprintf("0x%02x", b)
		if '!' <= b && b <= '~' {
			name = string(rune(b))
		}
		src.names = append(src.names, name)
	}
	return src, nil
}

type byteCounter struct{ model.Counts }

func (c *byteCounter) Write(p []byte) (int, error) {
	c.Add(p)
	return len(p), nil
}

// parseMessage returns the symbols of text: its bytes for a file, its characters
// if each name is one, and otherwise names with spaces or commas between them.
func (s *source) parseMessage(text string) ([]byte, error) {
	var names []string
	switch {
	case s.isBytes:
		for _, b := range []byte(text) {
			names = append(names, s.names[b])
		}
	case slices.ContainsFunc(s.names, func(name string) bool { return utf8.RuneCountInString(name) > 1 }):
		names = strings.FieldsFunc(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	default:
		names = strings.Split(text, "")
	}
	message := make([]byte, len(names))
	for i, name := range names {
		symbol := slices.Index(s.names, name)
		if symbol < 0 {
			return nil, fmt.Errorf("--encode: %q is not a symbol of the source", name)
		}
		if s.weights[symbol] == 0 {
			return nil, fmt.Errorf("--encode: %q has weight zero, so it has no codeword", name)
		}
		message[i] = byte(symbol)
	}
	return message, nil
}

// counts returns the weights for the fast builder, which takes whole numbers.
func (s *source) counts() *model.Counts {
	const top = 1 << 40
	largest := slices.Max(s.weights)
	whole := largest <= top && !slices.ContainsFunc(s.weights, func(w float64) bool { return w != math.Trunc(w) })
	var counts model.Counts
	for symbol, w := range s.weights {
		if w > 0 && !whole {
			w = max(math.Round(w/largest*top), 1)
		}
		counts[symbol] = uint64(w)
	}
	return &counts
}

// probability returns a symbol's share of the weights, whose sum may overflow.
func (s *source) probability(symbol byte) float64 {
	_, scale := math.Frexp(slices.Max(s.weights))
	total := 0.0
	for _, w := range s.weights {
		total += math.Ldexp(w, -scale)
	}
	return math.Ldexp(s.weights[symbol], -scale) / total
}

// printable returns name, in quotes and with escapes if it would not show as it is.
func printable(name string) string {
	if !utf8.ValidString(name) || strings.ContainsFunc(name, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}
