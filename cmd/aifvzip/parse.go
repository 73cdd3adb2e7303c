package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"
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
	if o.help || o.version || o.completionShell != "" {
		return o, nil
	}
	return o, o.resolve()
}

// A flagSet makes pflag behave as gzip's getopt_long does. A flag's usage
// string holds the values that it allows.
type flagSet struct{ *pflag.FlagSet }

// noValue is what pflag passes for a flag given alone. No argument can contain NUL.
const noValue = "\x00"

var errNotAllowed = errors.New("value not allowed")

// newFlagSet returns the flags of the table, bound to o.
func newFlagSet(o *options) flagSet {
	f := flagSet{pflag.NewFlagSet(programName, pflag.ContinueOnError)}
	f.SetOutput(io.Discard)
	for spec := range allFlags() {
		if spec.value != nil {
			f.define(spec, spec.value.allowed, func(text string) bool { return spec.value.parse(o, text) })
			continue
		}
		// Unlike a pflag.Bool, this cannot be undone by something like --keep=0.
		f.define(spec, "no value", func(text string) bool {
			spec.set(o)
			return text == noValue
		})
		f.Lookup(spec.long).NoOptDefVal = noValue
	}
	f.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if spec := findLongFlag(name); spec != nil {
			name = spec.long
		}
		return pflag.NormalizedName(name)
	})
	return f
}

// define adds a flag whose set function reports whether text is allowed.
func (f flagSet) define(spec *flagSpec, allowed string, set func(text string) bool) {
	f.FuncP(spec.long, spec.short, allowed, func(text string) error {
		if !set(text) {
			return errNotAllowed
		}
		return nil
	})
}

// findLongFlag returns the flag that a long name or an abbreviation stands for, or
// nil if there is none or it is ambiguous.
func findLongFlag(name string) *flagSpec {
	var fitting []*flagSpec
	for spec := range allFlags() {
		if slices.Contains(spec.longNames(), name) {
			return spec
		}
		if spec.startsWith(name) {
			fitting = append(fitting, spec)
		}
	}
	if len(fitting) != 1 {
		return nil
	}
	return fitting[0]
}

// findShortFlag returns the flag that a letter stands for, or nil.
func findShortFlag(letter string) *flagSpec {
	for spec := range allFlags() {
		if spec.short == letter && letter != "" {
			return spec
		}
	}
	return nil
}

func (f *flagSpec) startsWith(prefix string) bool {
	return strings.HasPrefix(f.long, prefix) || strings.HasPrefix(f.alias, prefix)
}

func (f flagSet) parse(args []string) error {
	args, err := checkWords(args)
	if err != nil {
		return err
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
			return unknownFlag("-" + strings.SplitN(rest, "", 2)[0])
		}
		return unknownLongFlag(unknown.GetSpecifiedName())
	default:
		return err
	}
}

// longNamesFrom returns the long names that start with prefix, in order.
func longNamesFrom(prefix string) []string {
	var names []string
	for spec := range allFlags() {
		names = append(names, spec.longNames()...)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, prefix) })
	slices.Sort(names)
	return names
}

// unknownLongFlag is the error for a name that fits no flag, or several.
func unknownLongFlag(name string) error {
	matches := longNamesFrom(name)
	if len(matches) == 0 {
		return unknownFlag("--" + name)
	}
	return fmt.Errorf("--%s is ambiguous: it could be --%s", name, strings.Join(matches, " or --"))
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
