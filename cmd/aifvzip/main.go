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
// Run aifvzip --help for the flags. The manual is docs/aifvzip.md.
package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
)

const programName = "aifvzip"

// impliedFlags returns the flags that follow from the name that the program was
// started by, as for gunzip and zcat. Some file systems ignore case, so this does too.
func impliedFlags(path string) []string {
	switch strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".exe") {
	case "unaifvzip":
		return []string{"-d"}
	case "aifvcat":
		return []string{"-dc"}
	}
	return nil
}

// A command is one run of the program.
type command struct {
	options
	status int

	standardOutput  *output
	signals         *signalHandler
	batch           batch
	buffer          []byte        // for copying
	decompressor    *aifv.Reader  // made on first use, and reused for each file
	compressor      *aifv.Writer  // likewise
	salvage         salvage       // for --salvage
	listOutput      *listOutput   // for -l
	dictionaryFiles []fs.FileInfo // for -D
	samples         sampleSet     // for --train
	sampleLimits    []access      // of the files that the samples came from, each once
}

func main() {
	o, err := parseArgs(append(impliedFlags(os.Args[0]), os.Args[1:]...))
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", programName, err)
		os.Exit(statusError)
	}
	c := &command{options: *o, standardOutput: &output{name: "stdout", file: os.Stdout}, samples: sampleSet{limit: maxSampleMemory}}
	c.report(c.run())
	if out := c.standardOutput; out.used && !out.failed {
		c.report(out.closeStream(c.sync))
	}
	os.Exit(c.status)
}

func (c *command) run() error {
	switch {
	case c.help:
		_, err := fmt.Fprint(c.standardOutput, helpText())
		return err
	case c.version:
		info, _ := debug.ReadBuildInfo()
		_, err := fmt.Fprint(c.standardOutput, versionText(info))
		return err
	case c.completionShell != "":
		_, err := fmt.Fprint(c.standardOutput, completionScript(c.completionShell))
		return err
	}
	if err := c.loadDictionaries(); err != nil {
		return err
	}
	c.signals, c.buffer = handleSignals(), make([]byte, bufferSize)
	if c.salvaging {
		c.startSalvaging()
	}
	if c.mode == listing {
		c.listOutput = newListOutput(&c.options, c.standardOutput)
	}
	for _, operand := range c.operands {
		c.visit(operand, false)
	}
	c.commit()
	if c.train {
		return c.writeDictionary()
	}
	if c.mode == listing && !c.standardOutput.failed {
		return c.listOutput.close()
	}
	return nil
}
