// Bench compares aifv with other Go compressors, in size and in speed.
//
// Usage:
//
//	go run ./bench [flags] [files or folders]
//
// With no arguments it measures files of the Go installation and generated
// data. Run it with --help for the flags. Every report ends with notes on how
// its figures were taken.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

func main() {
	runtime.GOMAXPROCS(1) // or a coder's garbage would be collected on a second core, for free
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// options holds the command line.
type options struct {
	paths    []string
	skip     string
	coders   []coder
	schedule schedule
	messages bool
	builder  bool
	summary  bool
	markdown bool
	chart    string
}

func parseOptions(args []string, stderr io.Writer) (*options, error) {
	var o options
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.SortFlags = false
	names := flags.StringSliceP("coders", "c", nil, "measure only these `names`, and huff0")
	flags.DurationVarP(&o.schedule.total, "time", "t", 100*time.Millisecond, "time spent on each file, coder and direction")
	flags.IntVar(&o.schedule.rounds, "rounds", 5, "turns into which that time is divided")
	flags.StringVar(&o.skip, "skip", "*.md", "in folders, leave out names that match this `glob`, and hidden ones")
	flags.BoolVarP(&o.summary, "summary", "s", false, "print the means without the rows for each file")
	flags.BoolVar(&o.markdown, "markdown", false, "print Markdown")
	flags.StringVar(&o.chart, "chart", "", "draw size against speed in this SVG `file`")
	flags.BoolVar(&o.messages, "messages", false, "code the inputs as separate messages of 1 KiB and of 4 KiB")
	flags.BoolVar(&o.builder, "builder", false, "compare the fast code builder with the optimal one")
	flags.Usage = func() {
		fmt.Fprintf(stderr, "Usage: go run ./bench [flags] [files or folders]\n\n%s\nCoders:\n", flags.FlagUsages())
		for _, c := range allCoders {
			fmt.Fprintf(stderr, "  %-13s %s\n", c.name, c.about)
		}
	}
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	switch {
	case o.schedule.total < 0:
		return nil, errors.New("--time must not be negative")
	case o.schedule.rounds < 1:
		return nil, errors.New("--rounds must be at least 1")
	case o.builder && (o.messages || len(*names) > 0):
		return nil, errors.New("--builder runs no coders, so it takes neither --messages nor --coders")
	case o.chart != "" && (o.builder || o.messages):
		return nil, errors.New("--chart draws whole files, so it takes neither --messages nor --builder")
	}
	if o.messages && len(*names) == 0 {
		*names = []string{"aifv", "gzip"}
	}
	o.paths = flags.Args()
	var err error
	o.coders, err = chooseCoders(*names)
	return &o, err
}

func run(args []string, stdout, stderr io.Writer) error {
	o, err := parseOptions(args, stderr)
	if err != nil {
		return err
	}
	var inputs []input
	if len(o.paths) == 0 {
		inputs = defaultInputs(stderr)
	} else if inputs, err = readInputs(o.paths, o.skip, stderr); err != nil {
		return err
	}
	p := &printer{w: stdout, markdown: o.markdown}
	p.list(append(describeMachine(), "Command: "+strings.TrimSpace("go run ./bench "+strings.Join(args, " "))))
	if o.builder {
		err = reportBuilder(p, inputs, o)
	} else {
		err = reportCoders(p, inputs, o)
	}
	return errors.Join(err, p.err)
}
