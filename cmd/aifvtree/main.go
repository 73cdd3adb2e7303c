// Aifvtree builds an AIFV-m code for a source and shows it: the code tables, the
// transitions between trees, and its length beside the entropy and Huffman's.
//
// Usage:
//
//	aifvtree [flags] WEIGHT...
//	aifvtree [flags] NAME=WEIGHT...
//	aifvtree [flags] --weights PATH
//	aifvtree [flags] --file PATH
//
// Run aifvtree --help for the flags, or see docs/aifvtree.md.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/aifvzip/aifvzip/model"
)

const usage = `Usage: aifvtree [flags] WEIGHT...
       aifvtree [flags] NAME=WEIGHT...
       aifvtree [flags] --weights PATH
       aifvtree [flags] --file PATH

Build an AIFV-m code and show its trees, beside the entropy and Huffman.
Weights are counts or probabilities, such as 98, 0.98, 98% or 49/50.
If none are given, they are read from standard input.

Examples:
  aifvtree -m 3 98 1 1
  aifvtree --optimal --encode acdbaca a=0.45 b=0.3 c=0.2 d=0.05
  aifvtree -m 3 --svg 98 1 1 > trees.svg

Flags:
  -m, --trees M          use up to M trees, from 1 to 8 (default 2)
  -l, --limit BITS       allow no codeword longer than BITS (default none)
  -w, --weights PATH     read the weights from PATH, or from standard input for -
  -f, --file PATH        take the byte counts of PATH, or of standard input for -
      --optimal          search for the best code and prove it so
      --timeout TIME     stop --optimal after TIME with its best code (default 10s)
  -e, --encode MESSAGE   trace MESSAGE through the trees
      --json             write one JSON object
      --svg              draw the trees as SVG
      --dot              write the trees for Graphviz
  -h, --help             show this help
`

type options struct {
	trees, limit           int
	optimal                bool
	timeout                time.Duration
	file, weights, message string
	json, svg, dot, help   bool
}

func main() {
	if err := run(os.Args[1:], os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "aifvtree:", strings.TrimPrefix(err.Error(), "model: "))
		os.Exit(1)
	}
}

func run(args []string, stdin io.Reader, stdout io.Writer) error {
	var o options
	flags := o.flagSet()
	if err := flags.Parse(args); err != nil {
		return explainFlagError(err)
	}
	if o.help {
		_, err := io.WriteString(stdout, usage)
		return err
	}
	if err := o.check(flags); err != nil {
		return err
	}

	src, err := o.source(flags, stdin)
	if err != nil {
		return err
	}
	message, err := src.parseMessage(o.message) // before a long search, not after
	if err != nil {
		return err
	}
	r, err := newReport(src, &o)
	if err != nil {
		return err
	}
	if flags.Changed("encode") {
		r.trace(message)
	}

	var out bytes.Buffer
	switch {
	case o.json:
		err = r.writeJSON(&out)
	case o.svg:
		r.writeSVG(&out)
	case o.dot:
		r.writeDOT(&out)
	default:
		r.writeText(&out)
	}
	if err == nil {
		_, err = out.WriteTo(stdout)
	}
	return err
}

func (o *options) flagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("aifvtree", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	o.trees = 2
	flags.FuncP("trees", "m", "", setDecimal(&o.trees))
	flags.FuncP("limit", "l", "", setDecimal(&o.limit))
	flags.StringVarP(&o.file, "file", "f", "", "")
	flags.StringVarP(&o.weights, "weights", "w", "-", "")
	flags.BoolVar(&o.optimal, "optimal", false, "")
	flags.DurationVar(&o.timeout, "timeout", 10*time.Second, "")
	flags.StringVarP(&o.message, "encode", "e", "", "")
	flags.BoolVar(&o.json, "json", false, "")
	flags.BoolVar(&o.svg, "svg", false, "")
	flags.BoolVar(&o.dot, "dot", false, "")
	flags.BoolVarP(&o.help, "help", "h", false, "")
	return flags
}

// setDecimal parses a whole number. pflag's own parser reads 010 as octal.
func setDecimal(field *int) func(string) error {
	return func(text string) (err error) {
		if *field, err = strconv.Atoi(strings.TrimSpace(text)); err != nil {
			return errors.New("not a whole decimal number")
		}
		return nil
	}
}

func (o *options) check(flags *pflag.FlagSet) error {
	switch {
	case o.trees < 1 || o.trees > model.MaxTrees:
		return fmt.Errorf("-m is %d, and must be from 1 to %d", o.trees, model.MaxTrees)
	case o.limit < 0:
		return fmt.Errorf("--limit is %d, and must be positive, or 0 for none", o.limit)
	case o.timeout <= 0:
		return fmt.Errorf("--timeout is %v, and must be positive", o.timeout)
	case flags.Changed("timeout") && !o.optimal:
		return errors.New("--timeout goes with --optimal")
	case o.json && (o.svg || o.dot) || o.svg && o.dot:
		return errors.New("choose one of --json, --svg and --dot")
	case flags.Changed("encode") && (o.svg || o.dot):
		return errors.New("--encode does not go with --svg or --dot")
	case flags.Changed("file") && (flags.NArg() > 0 || flags.Changed("weights")):
		return errors.New("give weights or --file, not both")
	case flags.Changed("weights") && flags.NArg() > 0:
		return errors.New("give weights as arguments or with --weights, not both")
	}
	return nil
}

// source reads the source from where the command line says.
func (o *options) source(flags *pflag.FlagSet, stdin io.Reader) (*source, error) {
	file, isFile := stdin.(*os.File)
	switch {
	case flags.Changed("file"):
		return readSource(o.file, stdin)
	case flags.Changed("weights"), slices.Equal(flags.Args(), []string{"-"}):
		return readWeights(o.weights, stdin)
	case flags.NArg() > 0:
		return parseSource(flags.Args())
	case isFile && term.IsTerminal(int(file.Fd())):
		return nil, errors.New("give weights or --file, as in 'aifvtree -m 3 98 1 1'; see --help")
	}
	return readWeights("-", stdin)
}

// explainFlagError recognises a negative weight, which looks like a flag.
func explainFlagError(err error) error {
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		if _, weightErr := parseWeight("-" + unknown.GetSpecifiedShortnames()); errors.Is(weightErr, errNegative) {
			return weightErr
		}
	}
	return fmt.Errorf("%w; see --help", err)
}
