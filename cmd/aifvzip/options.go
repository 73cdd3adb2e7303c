package main

import (
	"cmp"
	"errors"
	"math"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/aifvzip/aifvzip/aifv"
)

const (
	defaultSuffix = ".aifv"
	// stdio is the name that stands for standard input or output.
	stdio = "-"
	// unlimited is the value of a size option that was not given.
	unlimited = math.MaxInt64
)

// A mode is what the command does to each input. When flags ask for several,
// the greatest wins, so their order does not matter.
type mode int

const (
	compressing mode = iota
	decompressing
	verifying
	listing
)

type verbosity int

const (
	quiet verbosity = iota - 1
	normal
	verbose
)

// A syncPolicy says which output files are synced.
type syncPolicy int

const (
	syncBeforeRemoval syncPolicy = iota // those that replace a source or an older output
	syncAlways
	syncNever
)

// options holds a command line.
type options struct {
	operands []string

	mode            mode
	help, version   bool
	completionShell string // whose script is to be printed
	verbosity       verbosity
	json            bool

	stdout    bool
	output    string // empty unless -o names a file
	suffix    string
	force     bool
	keep      bool
	recursive bool
	sync      syncPolicy

	// writer applies only when compressing, and maxSize only when not. Each is
	// accepted both ways, because tar -I passes the same flags both ways.
	writer  aifv.WriterOptions
	reader  aifv.ReaderOptions
	maxSize int64
	threads int

	flushTimeout time.Duration // 0 for none

	salvaging      bool
	extractRange   bool
	offset, length int64

	dictionaryPaths    []string
	train, lineSamples bool // the mode stays compressing
	dictionarySize     int
}

// resolve refuses flags that contradict each other, and fills in what the
// others imply.
func (o *options) resolve() error {
	if o.output == stdio {
		o.output, o.stdout = "", true
	}
	if o.extractRange {
		// A range never gets the default output name, and never replaces its source.
		o.mode, o.stdout = max(o.mode, decompressing), o.stdout || o.output == ""
	}
	if len(o.operands) == 0 {
		o.operands = []string{stdio}
	}
	if o.threads == 0 {
		o.threads = o.defaultThreads(runtime.GOMAXPROCS(0), readMemoryLimits())
	}
	o.writer.Concurrency, o.reader.Concurrency = o.threads, o.threads
	return cmp.Or(o.checkTraining(), o.checkAction(), o.checkCoding())
}

func (o *options) checkTraining() error {
	switch {
	case !o.train && (o.lineSamples || o.dictionarySize != 0):
		return errors.New("--lines and --dict-size go only with --train")
	case !o.train:
	case o.mode != compressing:
		return errors.New("--train does not go with -d, -t, -l, --salvage, --offset or --length")
	case len(o.dictionaryPaths) > 0:
		return errors.New("--train does not go with -D; name the new dictionary with -o")
	case o.output == "" && !o.stdout:
		return errors.New("--train needs -o DICT, to say where to write the dictionary")
	}
	return nil
}

// checkAction checks the flags that say what to do and where to write.
func (o *options) checkAction() error {
	switch {
	case o.output != "" && o.stdout:
		return errors.New("-o and -c both say where to write; give one of them")
	case o.output != "" && o.mode >= verifying:
		return errors.New("-o does not go with -t or -l, which write no file")
	case o.output != "" && !o.train && (len(o.operands) > 1 || o.recursive):
		return errors.New("-o takes one input, without -r; use -c to join several")
	case o.extractRange && o.mode >= verifying:
		return errors.New("--offset and --length do not go with -t or -l, which read whole files")
	case o.salvaging && (o.mode == listing || o.extractRange):
		return errors.New("--salvage does not go with -l, --offset or --length")
	case o.json && o.mode != listing:
		return errors.New("--json goes only with -l")
	}
	return nil
}

// checkCoding checks the flags that say how to compress.
func (o *options) checkCoding() error {
	w, hasDictionary := &o.writer, len(o.dictionaryPaths) > 0
	switch {
	case o.mode != compressing:
		return nil
	case w.NoFilters && w.ElementSize != 0:
		return errors.New("--element-size chooses a filter, so it does not go with --no-filters")
	case hasDictionary && (w.NoMatches || w.NoFilters):
		return errors.New("-D works by finding repeats, so it does not go with --no-matches or --no-filters")
	case len(o.dictionaryPaths) > 1:
		return errors.New("-D may be given only once when compressing")
	}
	return nil
}

// inPlace reports whether a named input gives its name to its output.
func (o *options) inPlace() bool {
	return o.mode < verifying && !o.stdout && o.output == ""
}

// trimSuffix returns path without the suffix of a compressed file, if it has
// one. As with gzip, case is ignored and -S adds to the default suffix.
func (o *options) trimSuffix(path string) (stem string, found bool) {
	for _, suffix := range []string{o.suffix, defaultSuffix} {
		n := len(path) - len(suffix)
		if n > 0 && !os.IsPathSeparator(path[n-1]) && equalFoldASCII(path[n:], suffix) {
			return path[:n], true
		}
	}
	return path, false
}

// equalFoldASCII is strings.EqualFold for names that need not be UTF-8, in
// which it would take any two invalid bytes for the same letter.
func equalFoldASCII(a, b string) bool {
	return a == b || strings.EqualFold(a, b) && !strings.ContainsFunc(a, func(r rune) bool { return r >= 0x80 })
}
