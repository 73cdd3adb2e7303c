package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/pflag"
)

const usage = `Usage: go run ./bench [flags] [files or folders]

%s
A row is a coder and the rival that its ratios are taken against. NAME has its usual rival, and
NAME:RIVAL another. Rivals are timed too. "main" and "all" stand for sets of coders.

A group is NAME=PATTERN,PATTERN... A pattern matches a file's name, or FOLDER/NAME if it has a slash,
and one that starts with ! takes files out again. NAME alone means the group of that name in --groups,
or else NAME-*; "all" is every file. With no groups, files are grouped by their names up to a hyphen.

Coders, with their usual rivals (* marks the main ones):
`

// options holds the command line.
type options struct {
	paths       []string
	skip        string
	rows        []row // nil with --load means those that were saved
	groups      []group
	messageSize int // 0 for whole files
	schedule    schedule
	perFile     bool
	quiet       bool
	save, load  string
	chart       string
	builder     bool
}

func parseOptions(args []string, stderr io.Writer) (*options, error) {
	var o options
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.SortFlags = false
	rows := flags.StringSliceP("coders", "c", nil, "print these `rows` (default main; for messages, aifv:gzip,aifv-nofilters)")
	groups := flags.StringArrayP("group", "g", nil, "measure only this `group`; may be repeated")
	groupFile := flags.String("groups", "", "read groups from this `file`, one to a line")
	flags.IntVarP(&o.messageSize, "messages", "m", 0, "cut the files into separate messages of this many `bytes`")
	flags.DurationVarP(&o.schedule.Time, "time", "t", 60*time.Millisecond, "time spent on each file, coder and direction; 0 gives sizes only")
	flags.IntVar(&o.schedule.Rounds, "rounds", 5, "turns into which that time is divided")
	flags.BoolVarP(&o.perFile, "files", "f", false, "add a table of each group's files")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "leave out the machine and the notes")
	flags.StringVar(&o.skip, "skip", "*.md", "in folders, leave out names that match this `pattern`, and hidden ones")
	flags.StringVar(&o.save, "save", "", "write the results to this JSON `file`")
	flags.StringVar(&o.load, "load", "", "measure nothing, and report the results saved in this `file`")
	flags.StringVar(&o.chart, "chart", "", "draw the rows as bars in this SVG `file`")
	flags.BoolVar(&o.builder, "builder", false, "compare the fast code builder with the optimal one")
	flags.Usage = func() {
		fmt.Fprintf(stderr, usage, flags.FlagUsages())
		for _, c := range allCoders {
			mark := " "
			if c.main {
				mark = "*"
			}
			fmt.Fprintf(stderr, "%s %-14s %-12s %s\n", mark, c.name, c.rival, c.about)
		}
	}
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	o.paths = flags.Args()
	changed := func(names ...string) bool { return slices.ContainsFunc(names, flags.Changed) }
	switch {
	case o.schedule.Time < 0:
		return nil, errors.New("--time must not be negative")
	case o.schedule.Rounds < 1:
		return nil, errors.New("--rounds must be at least 1")
	case changed("messages") && o.messageSize < 1:
		return nil, errors.New("--messages must be at least 1")
	case o.builder && changed("coders", "messages", "save", "load", "chart"):
		return nil, errors.New("--builder runs no coders, so it takes none of --coders, --messages, --save, --load and --chart")
	case o.load != "" && (len(o.paths) > 0 || changed("messages", "time", "rounds")):
		return nil, errors.New("--load measures nothing, so it takes no files and none of --messages, --time and --rounds")
	}

	switch {
	case len(*rows) > 0 || o.load != "":
	case o.messageSize > 0:
		*rows = []string{"aifv:gzip", "aifv-nofilters"}
	default:
		*rows = []string{"main"}
	}
	var err error
	if o.rows, err = parseRows(*rows); err != nil {
		return nil, err
	}
	o.groups, err = parseGroups(*groups, *groupFile)
	return &o, err
}
