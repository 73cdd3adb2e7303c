package main

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
	"time"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// Package aifv has these limits too and does not export them. A test checks that
// the sizes equal its own.
const (
	minBlockSize   = 4 << 10
	minWindowSize  = 4 << 10
	maxElementSize = 256
	maxThreads     = 256
)

// A flagSpec says all that there is to say about one flag. The parser, --help, the
// man page and the shell completions are all made from flagGroups.
type flagSpec struct {
	short, long string
	alias       string // another long name, which only the man page lists

	help    string // one phrase, or empty for a flag that is not listed
	details string // sentences that the man page adds

	// A flag has either set, or a value.
	set   func(*options)
	value *flagValue
}

// A flagValue describes the value that a flag takes.
type flagValue struct {
	name    string   // such as SIZE
	allowed string   // for error messages
	choices []string // that a shell offers
	isFile  bool     // a shell offers file names
	// parse stores the value, and reports whether it is allowed.
	parse func(o *options, text string) bool
}

type flagGroup struct {
	title string
	flags []flagSpec
}

var flagGroups = []flagGroup{
	{"Common flags", []flagSpec{{
		short: "d", long: "decompress", alias: "uncompress",
		help:    "restore each FILE.aifv to FILE",
		details: "The suffix may be left off the name.",
		set:     func(o *options) { o.mode = max(o.mode, decompressing) },
	}, {
		short: "c", long: "stdout", alias: "to-stdout",
		help:    "write to standard output and keep each FILE",
		details: "Several inputs give one stream, which decompresses to all of them in turn.",
		set:     func(o *options) { o.stdout = true },
	}, {
		short: "o", long: "output",
		help:    "write to OUT and keep FILE",
		details: "There must be only one input. -o - is the same as -c.",
		value:   fileValue("OUT", func(o *options, path string) { o.output = path }),
	}, {
		short: "k", long: "keep",
		help: "keep each FILE beside its output",
		set:  func(o *options) { o.keep = true },
	}, {
		short: "f", long: "force",
		help: "overwrite outputs, and do not skip links",
		details: "This also compresses a file that already has the suffix, and allows compressed data on a terminal. " +
			"With -dc, input that is not compressed is copied as it is, also after compressed data.",
		set: func(o *options) { o.force = true },
	}, {
		short: "r", long: "recursive",
		help: "process the files under each directory",
		set:  func(o *options) { o.recursive = true },
	}, {
		short: "1", long: "fast",
		help: "compress fastest",
		set:  func(o *options) { o.writer.Level = 1 },
	}, {
		short: "9", long: "best",
		help:    "compress smallest; the default level is -6",
		details: "The levels -2 to -8 lie between these two. Levels 8 and 9 take far more time and memory than the others.",
		set:     func(o *options) { o.writer.Level = 9 },
	}, levelFlag(2), levelFlag(3), levelFlag(4), levelFlag(5), levelFlag(6), levelFlag(7), levelFlag(8), {
		short: "t", long: "test",
		help:    "check each FILE for damage, and write nothing",
		details: "This outranks -d.",
		set:     func(o *options) { o.mode = max(o.mode, verifying) },
	}, {
		short: "l", long: "list",
		help:    "list the sizes of each FILE, and with -v its blocks",
		details: "Listing decodes nothing, so it finds a file that is cut short but not all damage. It outranks -d and -t.",
		set:     func(o *options) { o.mode = max(o.mode, listing) },
	}, {
		short: "v", long: "verbose",
		help: "report the sizes and speed for each FILE",
		set:  func(o *options) { o.verbosity = verbose },
	}, {
		short: "q", long: "quiet", alias: "silent",
		help:    "show no warnings and no progress bar",
		details: "The later of -q and -v counts.",
		set:     func(o *options) { o.verbosity = quiet },
	}, {
		short: "T", long: "threads",
		help:    "use N threads (default all cores, if memory allows)",
		details: "N is from 1 to 256, or 0 for the default. The output is the same for every N.",
		value: &flagValue{
			name: "N", allowed: fmt.Sprintf("1 to %d, or 0 for all cores", maxThreads),
			parse: func(o *options, text string) bool { return parseInt(&o.threads, text, 0, maxThreads) },
		},
	}, {
		short: "h", long: "help",
		help: "show a summary of the flags",
		set:  func(o *options) { o.help = true },
	}}},

	{"Compressing", []flagSpec{{
		long: "rsyncable",
		help: "keep changes local, for rsync and backup programs",
		details: "Groups then end where the content says, about every 256K, " +
			"so that a small change to the input leaves most of the output as it was. The output is larger.",
		set: func(o *options) { o.writer.Rsyncable = true },
	}, {
		long: "flush-timeout",
		help: "write data from a pipe once it has waited for TIME",
		details: "The output can then be read as it grows. TIME is such as 1s or 500ms, and a bare number counts milliseconds. " +
			"0, the default, holds data until there is enough to compress well.",
		value: &flagValue{
			name: "TIME", allowed: "a time such as 1s or 500ms, or a number of milliseconds",
			parse: func(o *options, text string) (ok bool) {
				o.flushTimeout, ok = parseTime(text)
				return ok
			},
		},
	}, {
		long:    "index",
		help:    "make the output quick to read with --offset",
		details: "An index is appended and, unless --window is given, each block stands alone.",
		set:     func(o *options) { o.writer.Index = true },
	}, {
		long: "window",
		help: "find repeats within groups of SIZE, from 4K to 16M",
		details: "The default is 4M, and 16M from level 7. " +
			"A smaller window takes less memory, both to compress and to decompress.",
		value: sizeValue(minWindowSize, format.MaxGroupSize, func(o *options) *int { return &o.writer.WindowSize }),
	}, {
		short: "B", long: "block-size",
		help:    "put at most SIZE in a block, from 4K to 4M",
		details: "Unless --window is given, each block then stands alone.",
		value:   sizeValue(minBlockSize, format.MaxBlockSize, func(o *options) *int { return &o.writer.BlockSize }),
	}, {
		long:    "element-size",
		help:    "treat the data as numbers or records of N bytes",
		details: "N is from 1 to 256. By default the size is detected.",
		value:   countValue(maxElementSize, func(o *options) *int { return &o.writer.ElementSize }),
	}, {
		long:    "no-matches",
		help:    "do not look for repeated strings",
		details: "Fields are not looked for either. Text then compresses faster, to a far larger size.",
		set:     func(o *options) { o.writer.NoMatches = true },
	}, {
		long:    "no-filters",
		help:    "code the bytes as they are, with AIFV codes alone",
		details: "No repeats are looked for, and no numbers or records are rearranged.",
		set:     func(o *options) { o.writer.NoFilters = true },
	}, {
		short: "m", long: "trees",
		help:    "use at most N trees in a code (default 8)",
		details: "N is from 1 to 8. A code of one tree is a Huffman code.",
		value:   countValue(model.MaxTrees, func(o *options) *int { return &o.writer.Trees }),
	}}},

	{"Decompressing", []flagSpec{{
		long: "salvage",
		help: "restore all that is sound in a damaged FILE",
		details: "This implies -d and -k. Each gap is reported and left out of the output, " +
			"and the exit status is 1 if any data may have been lost. With -t the gaps are only reported.",
		set: func(o *options) { o.salvaging, o.keep, o.mode = true, true, max(o.mode, decompressing) },
	}, {
		long:    "offset",
		help:    "print the original data from byte SIZE on",
		details: "Bytes count from 0. This flag and --length imply -d, and -c unless -o is given.",
		value:   rangeValue(func(o *options) *int64 { return &o.offset }),
	}, {
		long:  "length",
		help:  "print at most SIZE bytes of the original data",
		value: rangeValue(func(o *options) *int64 { return &o.length }),
	}, {
		long: "max-size",
		help: "fail on a FILE that restores to more than SIZE",
		value: &flagValue{
			name: "SIZE", allowed: "a size above 0, such as 500M or 2GiB",
			parse: func(o *options, text string) (ok bool) {
				o.maxSize, ok = parseSize(text)
				return ok && o.maxSize > 0
			},
		},
	}}},

	{"Dictionaries, for many small files", []flagSpec{{
		short: "D", long: "dict", alias: "dictionary",
		help: "compress or decompress with the dictionary DICT",
		details: "DICT comes from --train, or is any file of up to 4M that resembles the data. " +
			"A file that was compressed with a dictionary cannot be restored without it. " +
			"When decompressing, -D may be repeated, and each file finds the one that it needs. " +
			"-l shows the identifier of a dictionary, and of the one that a file needs.",
		value: fileValue("DICT", func(o *options, path string) { o.dictionaryPaths = append(o.dictionaryPaths, path) }),
	}, {
		long: "train",
		help: "make the dictionary -o OUT from sample FILEs",
		details: "A dictionary holds pieces of its samples, so it is made no more open than they are. " +
			"Only the first 128K of a sample is used, and of more than 64M of samples a random part.",
		set: func(o *options) { o.train = true },
	}, {
		long:    "lines",
		help:    "with --train, take each line as a sample",
		details: "Line endings and blank lines are left out.",
		set:     func(o *options) { o.lineSamples = true },
	}, {
		long:    "dict-size",
		help:    "with --train, keep at most SIZE (default 64K)",
		details: "SIZE is from 256 bytes to 4M. The file is a little larger, because it also holds codes.",
		value:   sizeValue(minDictionarySize, aifv.MaxDictionarySize, func(o *options) *int { return &o.dictionarySize }),
	}}},

	{"Other flags", []flagSpec{{
		short: "S", long: "suffix",
		help:    "use the suffix SUF in place of .aifv",
		details: "Files that end in .aifv are still recognised.",
		value: &flagValue{
			name: "SUF", allowed: "one or more characters with no path separator, such as .aifv",
			parse: func(o *options, text string) bool {
				o.suffix = text
				return text != "" && !strings.ContainsAny(text, pathSeparators)
			},
		},
	}, {
		long: "json",
		help: "with -l, write the listing as JSON",
		set:  func(o *options) { o.json = true },
	}, {
		long:    "synchronous",
		help:    "wait until every output is on disk",
		details: "That includes standard output, if it is a file. By default only an output that takes the place of another file is waited for.",
		set:     func(o *options) { o.sync = syncAlways },
	}, {
		long:    "no-sync",
		help:    "do not wait for the disk before removing FILE",
		details: "This is faster, but a power cut soon afterwards can lose both a file and its output. The later of this flag and --synchronous counts.",
		set:     func(o *options) { o.sync = syncNever },
	}, {
		short: "n", long: "no-name",
		help:    "do nothing, since no name or time is ever stored",
		details: "It is accepted for scripts that were written for gzip.",
		set:     func(*options) {},
	}, {
		long: "completion",
		help: "print the completion script for bash, zsh or fish",
		value: &flagValue{
			name: "SHELL", allowed: "bash, zsh or fish", choices: []string{"bash", "zsh", "fish"},
			parse: func(o *options, text string) bool {
				o.completionShell = text
				return text == "bash" || text == "zsh" || text == "fish"
			},
		},
	}, {
		short: "V", long: "version",
		help: "show the version",
		set:  func(o *options) { o.version = true },
	}}},
}

// allFlags yields every flag, in the order of the table.
func allFlags() iter.Seq[*flagSpec] {
	return func(yield func(*flagSpec) bool) {
		for _, group := range flagGroups {
			for i := range group.flags {
				if !yield(&group.flags[i]) {
					return
				}
			}
		}
	}
}

// longNames returns the flag's long name and its alias, if it has one.
func (f *flagSpec) longNames() []string { return strings.Fields(f.long + " " + f.alias) }

// levelFlag returns the flag of a level that has no name. The parser needs a long
// name, so the digit serves as that too.
func levelFlag(level int) flagSpec {
	digit := strconv.Itoa(level)
	return flagSpec{short: digit, long: digit, set: func(o *options) { o.writer.Level = level }}
}

func fileValue(name string, set func(o *options, path string)) *flagValue {
	return &flagValue{name: name, allowed: "a file name", isFile: true, parse: func(o *options, text string) bool {
		set(o, text)
		return text != ""
	}}
}

// countValue is a number from 1 to highest.
func countValue(highest int, field func(*options) *int) *flagValue {
	return &flagValue{name: "N", allowed: fmt.Sprintf("1 to %d", highest), parse: func(o *options, text string) bool {
		return parseInt(field(o), text, 1, highest)
	}}
}

// sizeValue is a size from lowest to highest.
func sizeValue(lowest, highest int64, field func(*options) *int) *flagValue {
	allowed := fmt.Sprintf("a size from %s to %s, such as 256K or 1MiB", exactSize(lowest), exactSize(highest))
	return &flagValue{name: "SIZE", allowed: allowed, parse: func(o *options, text string) bool {
		size, ok := parseSize(text)
		*field(o) = int(size)
		return ok && lowest <= size && size <= highest
	}}
}

// rangeValue is the start or the length of a range to extract.
func rangeValue(field func(*options) *int64) *flagValue {
	return &flagValue{name: "SIZE", allowed: "a size such as 4096, 64K or 2GiB", parse: func(o *options, text string) (ok bool) {
		o.extractRange = true
		*field(o), ok = parseSize(text)
		return ok
	}}
}

func parseInt(field *int, text string, lowest, highest int) bool {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	*field = n
	return err == nil && lowest <= n && n <= highest
}

// parseTime reads a duration. As in xz, a whole number without a unit counts milliseconds.
func parseTime(text string) (time.Duration, bool) {
	text = strings.TrimSpace(text)
	if _, err := strconv.Atoi(text); err == nil {
		text += "ms"
	}
	duration, err := time.ParseDuration(text)
	return duration, err == nil && duration >= 0
}
