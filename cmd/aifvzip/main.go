// Aifvzip compresses and restores files with AIFV-m codes, in the manner of gzip.
//
// Usage:
//
//	aifvzip [FLAG]... [FILE]...
//
// Each FILE becomes FILE.aifv, and -d turns it back. The source is removed only
// once its output is complete and on disk. With no FILE, or -, aifvzip reads
// standard input and writes standard output.
//
// Run aifvzip --help for the flags. The reference is docs/aifvzip.md.
package main

import (
	"fmt"
	"os"
	"runtime/debug"

	"github.com/aifvzip/aifvzip/aifv"
)

const programName = "aifvzip"

// A command is one run of the program.
type command struct {
	options
	status int

	standardOutput *output
	signals        *signalHandler
	batch          batch
	decompressor   *aifv.Reader // made on first use, and reused for each file
	compressor     *aifv.Writer // likewise
	listOutput     *listOutput  // for -l
}

func main() {
	o, err := parseArgs(os.Args[1:])
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", programName, err)
		os.Exit(statusError)
	}
	c := &command{options: *o, standardOutput: &output{name: "stdout", file: os.Stdout}}
	c.report(c.run())
	os.Exit(c.status)
}

func (c *command) run() error {
	switch {
	case c.help:
		_, err := fmt.Fprint(c.standardOutput, helpText)
		return err
	case c.version:
		info, _ := debug.ReadBuildInfo()
		_, err := fmt.Fprint(c.standardOutput, versionText(info))
		return err
	}
	c.signals = handleSignals()
	if c.mode == listing {
		c.listOutput = newListOutput(&c.options, c.standardOutput)
	}
	for _, operand := range c.operands {
		c.visit(operand, false)
	}
	c.commit()
	if c.mode == listing && !c.standardOutput.failed {
		return c.listOutput.close()
	}
	return nil
}
