// Bench compares aifv with other Go compressors, in size and in speed, and prints
// a Markdown table for each group of files.
//
// Usage:
//
//	go run ./bench [flags] [files or folders]
//
// With no arguments it measures files of the Go installation and generated
// data. Run it with --help for the flags and the coders.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/spf13/pflag"
)

func main() {
	runtime.GOMAXPROCS(1) // otherwise a second core would collect a coder's garbage, untimed
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, stdout, stderr io.Writer) error {
	o, err := parseOptions(args, stderr)
	if err != nil {
		return err
	}
	p := &printer{w: stdout}
	if o.builder {
		inputs, _, err := o.inputs(stderr)
		if err != nil {
			return err
		}
		return errors.Join(reportBuilder(p, inputs, o), p.err)
	}

	results, groups, err := o.results(stderr)
	if err != nil {
		return err
	}
	report(p, results, groups, o)
	if o.save != "" {
		err = results.save(o.save)
	}
	if o.chart != "" {
		err = errors.Join(err, writeChart(o.chart, results, groups, o.rows))
	}
	return errors.Join(err, p.err)
}

// inputs returns the chosen groups, and the inputs that are in any of them.
func (o *options) inputs(warnings io.Writer) (inputs []input, groups []group, err error) {
	if len(o.paths) == 0 {
		inputs = defaultInputs(warnings)
	} else if inputs, err = readInputs(o.paths, o.skip, warnings); err != nil {
		return nil, nil, err
	}
	return selectGroups(o.groups, inputs, func(in input) string { return in.name })
}

// results measures or loads the results for the chosen groups.
func (o *options) results(warnings io.Writer) (*runResults, []group, error) {
	if o.load == "" {
		inputs, groups, err := o.inputs(warnings)
		if err != nil {
			return nil, nil, err
		}
		results, err := measureAll(inputs, o.rows, o.messageSize, o.schedule)
		return results, groups, err
	}

	results, err := loadResults(o.load)
	if err != nil {
		return nil, nil, err
	}
	if o.rows == nil {
		o.rows = results.rows()
	}
	for _, name := range codersOf(o.rows) {
		if !results.has(name) {
			return nil, nil, fmt.Errorf("%s has no results for %s", o.load, name)
		}
	}
	var groups []group
	results.Files, groups, err = selectGroups(o.groups, results.Files, func(f fileResults) string { return f.Name })
	return results, groups, err
}
