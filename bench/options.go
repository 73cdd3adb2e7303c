package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"
)

const usage = `Usage: go run ./bench [flags] [files or folders]

Prints the size and the speeds of each coder. With no files, it measures some from
the Go installation and generated data.

%s
In a pair, the rival "lower" is the smallest of the lower levels and NoMatches on each file.

Coders:
`

// options holds the command line.
type options struct {
	paths         []string
	coders        []*coder     // the rows of the table of absolute figures
	comparisons   []comparison // the rows of the table of ratios
	workloads     []workload
	groupings     []func(input) string
	passes        int
	worst         int
	withoutAVX512 bool
	chart         string
}

func parseOptions(args []string, stderr io.Writer) (*options, error) {
	var o options
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.SortFlags = false
	names := flags.StringSliceP("coders", "c", nil, "measure these `coders`, and compare their sizes with the last one's")
	pairs := flags.StringSliceP("ratios", "r", nil, "print the ratios of these `pairs`, each written CODER:RIVAL")
	flags.IntVarP(&o.worst, "worst", "w", 0, "list the worst `N` files of each pair")
	by := flags.StringSlice("by", []string{"all"}, "give a row to each group of these `ways`: all, folder, kind (a name up to its first hyphen) or skew")
	flushes := flags.IntSliceP("flush", "f", nil, "write each file as a stream that is flushed after so many `bytes`")
	messages := flags.IntSliceP("messages", "m", nil, "cut each file into separate messages of so many `bytes`")
	trained := flags.IntSliceP("dictionary", "d", nil, "as --messages of so many `bytes`, of which every other one trains a 16 KiB dictionary")
	flags.BoolVar(&o.withoutAVX512, "without-avx512", false, "measure again without AVX-512, if the CPU has it")
	flags.IntVarP(&o.passes, "passes", "n", 5, "code each file once in each of `N` passes, and take its best; 0 gives sizes only")
	flags.StringVar(&o.chart, "chart", "", "draw the coders' sizes against their speeds, for the first row, in this SVG `file`")
	flags.Usage = func() {
		fmt.Fprintf(stderr, usage, flags.FlagUsages())
		for _, c := range allCoders {
			fmt.Fprintf(stderr, "  %-18s %s\n", c.name, c.label)
		}
	}
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	o.paths = flags.Args()
	for _, way := range *by {
		if groupings[way] == nil {
			return nil, fmt.Errorf("--by takes all, folder, kind or skew, not %q", way)
		}
		o.groupings = append(o.groupings, groupings[way])
	}
	switch {
	case len(o.groupings) == 0:
		return nil, errors.New("--by needs a way to group the files")
	case o.passes < 0:
		return nil, errors.New("--passes must not be negative")
	case slices.ContainsFunc(slices.Concat(*flushes, *messages, *trained), func(n int) bool { return n < 1 }):
		return nil, errors.New("--flush, --messages and --dictionary take sizes of at least 1")
	case o.worst != 0 && (o.worst < 0 || len(*pairs) == 0):
		return nil, errors.New("--worst takes a number of files, and needs --ratios")
	case o.chart != "" && (o.passes == 0 || len(*pairs) > 0 && len(*names) == 0):
		return nil, errors.New("--chart needs --coders and their speeds")
	}

	for _, size := range *flushes {
		o.workloads = append(o.workloads, workload{flushEvery: size})
	}
	for _, size := range *messages {
		o.workloads = append(o.workloads, workload{messageSize: size})
	}
	for _, size := range *trained {
		o.workloads = append(o.workloads, workload{messageSize: size, dictionary: true})
	}
	defaults := []string{"aifv", "gzip", "zstd"}
	if len(*trained) > 0 {
		defaults = []string{"aifv", "zstd"}
	} else if len(o.workloads) == 0 {
		o.workloads = []workload{{}}
		defaults = []string{"aifv-1", "aifv", "aifv-7", "aifv-9", "gzip", "zstd"}
	}
	if len(*names)+len(*pairs) == 0 {
		*names = defaults
	}
	for _, name := range *names {
		c, err := findCoder(name)
		if err != nil {
			return nil, err
		}
		o.coders = append(o.coders, c)
	}
	for _, pair := range *pairs {
		c, err := parseComparison(pair)
		if err != nil {
			return nil, err
		}
		o.comparisons = append(o.comparisons, c)
	}
	return &o, nil
}

// entrants returns each coder that the tables need, once.
func (o *options) entrants() (entrants []entrant) {
	timed, sized := slices.Clone(o.coders), []*coder(nil)
	for _, c := range o.comparisons {
		timed, sized = append(timed, c.coder), append(sized, c.rivals...)
		if len(c.rivals) == 1 {
			timed = append(timed, c.rivals[0])
		}
	}
	for _, c := range allCoders {
		if isTimed := slices.Contains(timed, c); isTimed || slices.Contains(sized, c) {
			entrants = append(entrants, entrant{coder: c, timed: isTimed && o.passes > 0})
		}
	}
	return entrants
}
