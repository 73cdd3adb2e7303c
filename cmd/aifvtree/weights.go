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

	"github.com/aifvzip/aifvzip/model"
)

var errNegative = errors.New("negative")

// readWeights reads a list of weights from a file, or from stdin if path is "-".
func readWeights(path string, stdin io.Reader) (*source, error) {
	const limit = 1 << 20 // far more than the most weights take
	in, name, err := openInput(path, stdin)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	data, err := io.ReadAll(io.LimitReader(in, limit+1))
	text := string(data)
	switch {
	case err != nil:
		return nil, err
	case len(text) > limit:
		return nil, fmt.Errorf("%s is too long for a list of weights; to count its bytes, use --file", name)
	case strings.TrimFunc(text, isSeparator) == "":
		return nil, fmt.Errorf("%s has no weights; see --help", name)
	}
	return parseSource([]string{text})
}

// parseSource reads weights that are all bare, or all of the form NAME=WEIGHT.
func parseSource(args []string) (*source, error) {
	args, err := splitLists(args)
	if err != nil {
		return nil, err
	}
	if len(args) > model.MaxSymbols {
		return nil, fmt.Errorf("there are %d weights, and the most is %d", len(args), model.MaxSymbols)
	}
	src := new(source)
	for i, arg := range args {
		equals := strings.LastIndex(arg, "=")
		name := strconv.Itoa(i)
		switch {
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
	return src, checkPercentages(args, src.weights)
}

// checkPercentages refuses a list such as 50% 30 20, in which 30 may or may not be a
// percentage. Zero is the same either way, and a sum of 1 shows that all are probabilities.
func checkPercentages(args []string, weights []float64) error {
	var percentage, other string
	sum := 0.0
	for i, arg := range args {
		sum += weights[i]
		switch {
		case weights[i] == 0:
		case strings.HasSuffix(strings.TrimRightFunc(arg, isSeparator), "%"):
			percentage = arg
		default:
			other = arg
		}
	}
	if percentage != "" && other != "" && math.Abs(sum-1) > 1e-9 {
		return fmt.Errorf("%q and %q: put %% after all the weights or none", percentage, other)
	}
	return nil
}

var (
	// spacedSign matches the space that may stand within one item.
	spacedSign = regexp.MustCompile(`[\t\pZ]*([=/])[\t\pZ]*|[\t\pZ]+(%)`)
	// innerComma matches a comma that could be part of a number.
	innerComma = regexp.MustCompile(`\d,\d`)
	// oneNumber matches what looks more like a number with a comma than like two weights.
	oneNumber = regexp.MustCompile(`^(0,\d+|\d{1,3},\d{3}(\.\d+)?|\d+,\d+%)$`)
	// digitGroup matches the end of a number that was split, as in 1 000 or 1,05.
	digitGroup = regexp.MustCompile(`\d[,\pZ]0\d`)
	// weightInName matches a weight with more text after it. A name such as x=1 is allowed.
	weightInName = regexp.MustCompile(`=\s*[-+]?[\d.]+[^\d.]`)
)

func isSeparator(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }

// splitLists replaces each argument such as "a=1,b=2" or "1 2" by its items. It
// drops the byte-order mark that comes with a file.
func splitLists(args []string) ([]string, error) {
	var all []string
	for _, arg := range args {
		if strings.HasPrefix(arg, "\xff\xfe") || strings.HasPrefix(arg, "\xfe\xff") {
			return nil, errors.New("the weights are in UTF-16; convert them to UTF-8")
		}
		arg = strings.TrimPrefix(arg, "\ufeff")
		lines := strings.FieldsFunc(arg, func(r rune) bool { return r == '\n' || r == '\r' })
		lines = slices.DeleteFunc(lines, func(line string) bool { return len(splitItems(line)) == 0 })
		if len(lines) == 0 {
			lines = []string{arg}
		}
		for _, line := range lines {
			items, err := splitLine(line, len(args) == 1, len(lines) == 1)
			if err != nil {
				return nil, err
			}
			all = append(all, items...)
		}
	}
	return all, nil
}

func splitItems(line string) []string {
	return strings.FieldsFunc(spacedSign.ReplaceAllString(line, "$1$2"), isSeparator)
}

// splitLine returns the items of one line of an argument. It refuses a line of bare
// weights whose separators could mean something else.
func splitLine(line string, onlyArgument, onlyLine bool) ([]string, error) {
	items := splitItems(line)
	if len(items) == 0 {
		return []string{line}, nil
	}
	if strings.Contains(line, "=") {
		// A name may contain a separator, so every item must be NAME=WEIGHT.
		if slices.ContainsFunc(items, func(item string) bool { return strings.LastIndex(item, "=") < 1 }) {
			items = []string{line}
		}
		return items, nil
	}
	line = strings.TrimFunc(line, isSeparator)
	onlyCommas := onlyArgument && strings.Count(line, ",") == len(items)-1
	switch {
	case len(items) > 1 && !onlyLine:
		// It may be a row of a table, in which a number names the symbol.
		return nil, fmt.Errorf("line %q seems to have several columns or a comma in a number; give one WEIGHT or NAME=WEIGHT a line", line)
	case strings.Contains(line, ",,"), strings.Contains(line, ";;"):
		return nil, fmt.Errorf("%q has an empty place; write 0 for a symbol that does not occur", line)
	case innerComma.MatchString(line) && (!onlyCommas || oneNumber.MatchString(line)):
		return nil, commaError(line)
	case digitGroup.MatchString(line):
		return nil, fmt.Errorf("%q seems to have a separator inside a number; write 1000 and 1.05, with spaces between weights", line)
	}
	return items, nil
}

func commaError(weight string) error {
	return fmt.Errorf("weight %q has a comma in it; put spaces between weights, and a point before decimals", weight)
}

// parseWeight reads a number, a percentage or a fraction. It allows what a list
// pasted from elsewhere leaves around it: white space, a final comma or semicolon, and quotes.
func parseWeight(arg string) (float64, error) {
	text := strings.Trim(strings.TrimRight(strings.TrimSpace(arg), ",;"), `"`)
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
		return 0, commaError(arg)
	case errors.Is(errors.Join(topErr, bottomErr), strconv.ErrSyntax) || math.IsNaN(weight):
		if info, err := os.Stat(arg); err == nil && !info.IsDir() {
			return 0, fmt.Errorf("weight %q is not a number; to read weights from that file use --weights, and to count its bytes use --file", arg)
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
