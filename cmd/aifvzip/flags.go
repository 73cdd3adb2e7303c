package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// Package aifv has these limits too and does not export them. A test checks that
// minBlockSize equals its own.
const (
	minBlockSize = 4 << 10
	maxThreads   = 256
)

// parseArgs reads a command line. An error is one line that names the flag at
// fault and what is allowed.
func parseArgs(args []string) (*options, error) {
	o := &options{suffix: defaultSuffix, maxSize: unlimited, length: unlimited}
	flags := newFlagSet(o)
	if err := flags.parse(args); err != nil {
		return nil, err
	}
	o.operands = flags.Args()
	if o.help || o.version {
		return o, nil
	}
	return o, o.resolve()
}

func newFlagSet(o *options) flagSet {
	f := flagSet{pflag.NewFlagSet(programName, pflag.ContinueOnError)}
	f.SetOutput(io.Discard)
	f.defineGzipFlags(o)
	f.defineOwnFlags(o)
	return f
}

func (f flagSet) defineGzipFlags(o *options) {
	f.toggle("stdout", "c", func() { o.stdout = true })
	f.toggle("to-stdout", "", func() { o.stdout = true })
	f.toggle("decompress", "d", func() { o.mode = max(o.mode, decompressing) })
	f.toggle("uncompress", "", func() { o.mode = max(o.mode, decompressing) })
	f.toggle("test", "t", func() { o.mode = max(o.mode, verifying) })
	f.toggle("list", "l", func() { o.mode = listing })
	f.toggle("force", "f", func() { o.force = true })
	f.toggle("keep", "k", func() { o.keep = true })
	f.toggle("recursive", "r", func() { o.recursive = true })
	f.toggle("synchronous", "", func() { o.sync = syncAlways })
	f.toggle("no-name", "n", func() {}) // the format never holds a name or a time
	f.toggle("quiet", "q", func() { o.verbosity = quiet })
	f.toggle("silent", "", func() { o.verbosity = quiet })
	f.toggle("verbose", "v", func() { o.verbosity = verbose })
	f.toggle("help", "h", func() { o.help = true })
	f.toggle("version", "V", func() { o.version = true })
	f.toggle("fast", "1", func() { o.writer.Level = 1 })
	f.toggle("best", "9", func() { o.writer.Level = 9 })
	for level := 2; level < 9; level++ {
		digit := strconv.Itoa(level)
		f.toggle(digit, digit, func() { o.writer.Level = level })
	}
	f.value("suffix", "S", "one or more characters with no path separator, such as .aifv", func(text string) bool {
		o.suffix = text
		return text != "" && !strings.ContainsAny(text, pathSeparators)
	})
}

func (f flagSet) defineOwnFlags(o *options) {
	f.toggle("json", "", func() { o.json = true })
	f.toggle("no-sync", "", func() { o.sync = syncNever })
	f.toggle("index", "", func() { o.writer.Index = true })
	f.toggle("no-filters", "", func() { o.writer.NoFilters = true })
	f.toggle("no-matches", "", func() { o.writer.NoMatches = true })
	f.value("output", "o", "a file name", func(text string) bool {
		o.output = text
		return text != ""
	})
	f.value("threads", "T", fmt.Sprintf("1 to %d, or 0 for all cores", maxThreads), setInt(&o.threads, 0, maxThreads))
	f.value("trees", "m", fmt.Sprintf("1 to %d", model.MaxTrees), setInt(&o.writer.Trees, 1, model.MaxTrees))
	f.value("element-size", "", fmt.Sprintf("1 to %d", format.MaxRecordSize), setInt(&o.writer.ElementSize, 1, format.MaxRecordSize))
	f.value("format", "", fmt.Sprintf("a version from 1 to %d", format.Version2), setInt(&o.writer.Format, 1, int(format.Version2)))
	f.value("block-size", "B", "a size from 4K to 4M, such as 256K or 1MiB", func(text string) bool {
		size, ok := parseSize(text)
		o.writer.BlockSize = int(size)
		return ok && minBlockSize <= size && size <= format.MaxBlockSize
	})
	f.value("max-size", "", "a size above 0, such as 500M or 2GiB", func(text string) (ok bool) {
		o.maxSize, ok = parseSize(text)
		return ok && o.maxSize > 0
	})
	for name, bound := range map[string]*int64{"offset": &o.offset, "length": &o.length} {
		f.value(name, "", "a size such as 4096, 64K or 2GiB", func(text string) (ok bool) {
			o.extractRange = true
			*bound, ok = parseSize(text)
			return ok
		})
	}
}

func setInt(field *int, lowest, highest int) func(string) bool {
	return func(text string) bool {
		n, err := strconv.Atoi(strings.TrimSpace(text))
		*field = n
		return err == nil && lowest <= n && n <= highest
	}
}

// A flagSet makes pflag behave as gzip's getopt_long does. A flag's usage
// string holds the values that it allows.
type flagSet struct{ *pflag.FlagSet }

// noValue is what pflag passes for a flag given alone. No argument can contain NUL.
const noValue = "\x00"

var errNotAllowed = errors.New("value not allowed")

// toggle defines a flag that takes no value. Unlike a pflag.Bool, it cannot be
// undone by something like --keep=0.
func (f flagSet) toggle(name, shorthand string, set func()) {
	f.value(name, shorthand, "no value", func(text string) bool {
		set()
		return text == noValue
	})
	f.Lookup(name).NoOptDefVal = noValue
}

// value defines a flag whose set function reports whether text is allowed.
func (f flagSet) value(name, shorthand, allowed string, set func(text string) bool) {
	f.FuncP(name, shorthand, allowed, func(text string) error {
		if !set(text) {
			return errNotAllowed
		}
		return nil
	})
}

func (f flagSet) parse(args []string) error {
	var names []string
	f.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	completions := func(prefix string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, prefix) })
	}
	f.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		switch matches := completions(name); {
		case len(matches) == 1:
			name = matches[0]
		case name == "fo" || name == "for":
			name = "force" // as in gzip, although --format starts the same way
		}
		return pflag.NormalizedName(name)
	})

	// pflag skips a word such as -test.txt in silence, taking it for a flag of
	// go test, and with it any flags bundled after the t.
	for _, arg := range args {
		if arg == "--" {
			break
		}
		if before, _, found := strings.Cut(arg, "test."); found && f.isToggleBundle(before) {
			return unknownFlag(arg)
		}
	}

	var (
		invalid *pflag.InvalidValueError
		missing *pflag.ValueRequiredError
		unknown *pflag.NotExistError
		syntax  *pflag.InvalidSyntaxError
	)
	switch err := f.Parse(args); {
	case errors.As(err, &invalid):
		flag := invalid.GetFlag()
		return fmt.Errorf("%s takes %s, not %q", flagNames(flag), flag.Usage, invalid.GetValue())
	case errors.As(err, &missing):
		return fmt.Errorf("%s needs a value: %s", flagNames(missing.GetFlag()), missing.GetFlag().Usage)
	case errors.As(err, &syntax):
		return unknownFlag(syntax.GetSpecifiedFlag())
	case errors.As(err, &unknown):
		if rest := unknown.GetSpecifiedShortnames(); rest != "" {
			if rest[0] == '0' {
				return errors.New("unknown flag -0; the levels are -1 to -9")
			}
			return unknownFlag("-" + strings.SplitN(rest, "", 2)[0])
		}
		name := unknown.GetSpecifiedName()
		if matches := completions(name); len(matches) > 1 {
			return fmt.Errorf("--%s is ambiguous: it could be --%s", name, strings.Join(matches, " or --"))
		}
		return unknownFlag("--" + name)
	default:
		return err
	}
}

// isToggleBundle reports whether word is a dash and then only short flags that
// take no value.
func (f flagSet) isToggleBundle(word string) bool {
	letters, ok := strings.CutPrefix(word, "-")
	for i := 0; ok && i < len(letters); i++ {
		flag := f.ShorthandLookup(letters[i : i+1])
		ok = flag != nil && flag.NoOptDefVal == noValue
	}
	return ok
}

func unknownFlag(flag string) error {
	return fmt.Errorf("unknown flag %s; '%s --help' lists the flags", printable(flag), programName)
}

// flagNames names a flag in both of its forms.
func flagNames(flag *pflag.Flag) string {
	switch flag.Shorthand {
	case "":
		return "--" + flag.Name
	case flag.Name:
		return "-" + flag.Name
	}
	return "-" + flag.Shorthand + "/--" + flag.Name
}
