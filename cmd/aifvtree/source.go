package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aifvzip/aifvzip/model"
)

var errNegative = errors.New("negative")

// A source is an alphabet with weights. A symbol is an index into both slices.
type source struct {
	names   []string
	weights []float64
	isBytes bool // the symbols are the byte values of a file
}

// parseSource reads weights that are all bare, or all of the form NAME=WEIGHT.
func parseSource(args []string) (*source, error) {
	args = splitLists(args)
	if len(args) > model.MaxSymbols {
		return nil, fmt.Errorf("there are %d weights, and the most is %d", len(args), model.MaxSymbols)
	}
	src := new(source)
	for i, arg := range args {
		equals := strings.LastIndex(arg, "=")
		name := strconv.Itoa(i)
		switch {
		case strings.HasPrefix(arg, "\xff\xfe"), strings.HasPrefix(arg, "\xfe\xff"):
			return nil, errors.New("the weights are in UTF-16; convert them to UTF-8")
		case equals >= 0 != strings.Contains(args[0], "="):
			return nil, fmt.Errorf("%q and %q: name all the weights or none", args[0], arg)
		case equals == 0:
			return nil, fmt.Errorf("%q has no name before the =", arg)
		case equals > 0:
			name = arg[:equals]
		case len(args) <= 26:
			name = string(rune('a' + i))
		}
		if weightInName.MatchString(name) {
			return nil, fmt.Errorf("%q seems to hold several symbols; give each NAME=WEIGHT as its own argument", arg)
		}
		if slices.Contains(src.names, name) {
			return nil, fmt.Errorf("symbol %q is given twice", name)
		}
		weight, err := parseWeight(arg[equals+1:])
		if err != nil {
			if equals > 0 {
				err = fmt.Errorf("symbol %q: %w", name, err)
			}
			return nil, err
		}
		src.names, src.weights = append(src.names, name), append(src.weights, weight)
	}
	if slices.Max(src.weights) == 0 {
		return nil, errors.New("all the weights are zero")
	}
	return src, nil
}

var (
	spacedEquals = regexp.MustCompile(`\s*=\s*`)
	// weightInName matches a weight with more text after it. A name such as x=1 is allowed.
	weightInName = regexp.MustCompile(`=\s*[-+]?[\d.]+[^\d.]`)
)

// splitLists replaces each argument such as "a=1,b=2" by its items. It splits
// only if every item is NAME=WEIGHT, because a name may contain a separator and
// a comma may be part of a number. It also drops the byte-order mark that comes
// with $(cat FILE).
func splitLists(args []string) []string {
	var split []string
	for _, arg := range args {
		arg = strings.TrimPrefix(arg, "\ufeff")
		items := strings.FieldsFunc(spacedEquals.ReplaceAllString(arg, "="), func(r rune) bool {
			return r == ',' || r == ';' || unicode.IsSpace(r)
		})
		if len(items) == 0 || slices.ContainsFunc(items, func(item string) bool { return strings.LastIndex(item, "=") < 1 }) {
			items = []string{arg}
		}
		split = append(split, items...)
	}
	return split
}

// parseWeight reads a number, a percentage or a fraction. It allows what a list
// pasted from elsewhere leaves around it: white space and a final comma or semicolon.
func parseWeight(arg string) (float64, error) {
	text := strings.TrimRight(strings.TrimSpace(arg), ",;")
	if number, ok := strings.CutSuffix(text, "%"); ok {
		text = number + "/100"
	}
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		bottom = "1"
	}
	numerator, topErr := strconv.ParseFloat(top, 64)
	denominator, bottomErr := strconv.ParseFloat(bottom, 64)
	weight := numerator / denominator
	digits, _, _ := strings.Cut(strings.ToLower(top), "e")
	switch {
	case strings.Contains(text, ","):
		return 0, fmt.Errorf("weight %q has a comma in it; put spaces between weights, and a point before decimals", arg)
	case errors.Is(errors.Join(topErr, bottomErr), strconv.ErrSyntax) || math.IsNaN(weight):
		if info, err := os.Stat(arg); err == nil && !info.IsDir() {
			return 0, fmt.Errorf("weight %q is not a number; to count the bytes of that file, use --file", arg)
		}
		return 0, fmt.Errorf("weight %q is not a number", arg)
	case weight < 0:
		return 0, fmt.Errorf("weight %q is %w", arg, errNegative)
	case math.IsInf(weight, 0):
		return 0, fmt.Errorf("weight %q is infinite or too large", arg)
	case weight == 0 && strings.ContainsAny(digits, "123456789"):
		return 0, fmt.Errorf("weight %q is too small to tell from zero", arg)
	}
	return weight, nil
}

// readSource counts the bytes of a file, or of stdin if path is "-".
func readSource(path string, stdin io.Reader) (*source, error) {
	in, name := stdin, "standard input"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in, name = file, strconv.Quote(path)
	}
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
