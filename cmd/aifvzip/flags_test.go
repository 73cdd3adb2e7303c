package main

import (
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

func TestCodingFlags(t *testing.T) {
	t.Parallel()
	// Numbers, repeats and letters, so that every option changes some block.
	data := ramp() + strings.Repeat("aaaaaaaaaaab", 9000) + skewed(200_000)

	s := newSandbox(t, nil)
	for args, want := range map[string]aifv.WriterOptions{
		"-1":                          {Level: 1},
		"-9 --fast":                   {Level: 1},
		"-c4":                         {Level: 4},
		"--best":                      {Level: 9},
		"-T1":                         {},
		"--threads=0":                 {},
		"-T 3 -B4k":                   {BlockSize: 4 << 10},
		"--block-size 4MiB":           {BlockSize: 4 << 20},
		"-m1":                         {Trees: 1},
		"--trees=8 --no-filters":      {Trees: 8, NoFilters: true},
		"--element-size 256":          {ElementSize: 256},
		"--no-matches":                {NoMatches: true},
		"--window 64K -B 16K -T3":     {WindowSize: 64 << 10, BlockSize: 16 << 10},
		"--element-size 3":            {ElementSize: 3},
		"--elem=8 --ind --max-size 1": {ElementSize: 8, Index: true},
	} {
		frame := pack(data, &want)
		s.pipe(data, strings.Fields(args)...).succeeds().prints(frame)
		// tar -I adds -d to the same flags.
		s.pipe(frame, strings.Fields(args+" --max-size 1G -d")...).succeeds().prints(data)
	}
}

func TestRsyncableIsOneFrame(t *testing.T) {
	data := skewed(100_000)
	s := newSandbox(t, nil)
	archive := s.pipe(data, "--rsyncable", "--window=16K").succeeds().stdout.String()
	require.Equal(t, abridge(pack(data, &aifv.WriterOptions{Rsyncable: true, WindowSize: 16 << 10})), abridge(archive))
	assert.Contains(t, s.pipe(archive, "-l", "--json").stdout.String(), `"frame_count":1,`)
	groups := splitsOf(t, archive)
	s.pipe(archive[:groups[2].Offset], "-t").exits(statusError, "truncated")
	s.pipe(archive[:groups[2].Offset]+archive[groups[3].Offset:], "-t").exits(statusError, "--salvage")
}

func TestBadFlags(t *testing.T) {
	for args, message := range map[string]string{
		"-kx":                           "unknown flag -x; 'aifvzip --help' lists the flags",
		"-é":                            "unknown flag -é;",
		"--nope=1":                      "unknown flag --nope;",
		"---":                           "unknown flag ---;",
		"-test.txt":                     "unknown flag -test.txt;",
		"-ktest.txt":                    "unknown flag -ktest.txt;",
		"-0":                            "there is no level 0; the levels are -1 to -9",
		"-10":                           "there is no level 10;",
		"-19":                           "there is no level 19;",
		"-k12T2":                        "there is no level 12;",
		"-force":                        "-force needs two dashes, as in --force",
		"-out b":                        "-out needs two dashes, as in --output",
		"-offset=5":                     "-offset needs two dashes, as in --offset",
		"-version":                      "as in --version",
		"--f":                           "--f is ambiguous: it could be --fast or --flush-timeout or --force",
		"--keep=false":                  `-k/--keep takes no value, not "false"`,
		"-T":                            "-T/--threads needs a value: 1 to 256, or 0 for all cores",
		"-T-1":                          `-T/--threads takes 1 to 256, or 0 for all cores, not "-1"`,
		"-m 0":                          `-m/--trees takes 1 to 8, not "0"`,
		"-m9":                           `-m/--trees takes 1 to 8, not "9"`,
		"-B 4095":                       "-B/--block-size takes a size from 4K to 4M",
		"-B 4194305":                    "-B/--block-size takes a size from 4K to 4M",
		"-B 4194308K":                   "-B/--block-size takes a size from 4K to 4M", // 4K in a 32-bit int
		"--element-size 257":            "--element-size takes 1 to 256",
		"--window 17M":                  "--window takes a size from 4K to 16M",
		"--completion csh":              `--completion takes bash, zsh or fish, not "csh"`,
		"-D x -D y":                     "-D may be given only once when compressing",
		"-D x --no-matches":             "-D works by finding repeats, so it does not go with --no-matches",
		"--train":                       "--train needs -o DICT",
		"--train -do x":                 "--train does not go with -d",
		"--train -D x":                  "--train does not go with -D",
		"--train -c --dict-size 16":     "--dict-size takes a size from 256 to 4M",
		"--lines":                       "go only with --train",
		"--max-size 0":                  "--max-size takes a size above 0",
		"--offset -1":                   "--offset takes a size",
		"--length 1x":                   "--length takes a size",
		"-S x/y":                        "-S/--suffix takes one or more characters",
		"--output=":                     "-o/--output takes a file name",
		"-o x -c":                       "-o and -c",
		"-o x -t":                       "-o does not go with -t or -l",
		"-o x b":                        "-o takes one input",
		"-o x -r":                       "-o takes one input",
		"--salvage --offset 1":          "--salvage does not go with",
		"--json":                        "--json goes only with -l",
		"-l --offset 1":                 "do not go with -t or -l",
		"--no-filters --element-size 2": "does not go with --no-filters",
	} {
		runScenarios(t, []scenario{{args: "a " + args, before: source, status: statusError, message: message}})
	}
}

func TestValuesAreNotTakenForFlags(t *testing.T) {
	for args, output := range map[string]string{
		"-o -19": "-19", "-ko -force": "-force", "--out -help": "-help", "-o12": "12", "-9T12 -oout": "out", "-o -test.x": "-test.x",
	} {
		runScenarios(t, []scenario{{args: "a " + args, before: files{"a": ""}, after: files{"a": "", output: pack("", nil)}}})
	}
}

func TestLimitsAreTheLibrarys(t *testing.T) {
	accepts := func(o aifv.WriterOptions) bool {
		_, err := aifv.Encode(nil, nil, &o)
		return err == nil
	}
	assert.True(t, accepts(aifv.WriterOptions{BlockSize: minBlockSize, WindowSize: minWindowSize, ElementSize: maxElementSize}))
	assert.False(t, accepts(aifv.WriterOptions{ElementSize: maxElementSize + 1}))
	assert.False(t, accepts(aifv.WriterOptions{BlockSize: minBlockSize - 1}))
	assert.False(t, accepts(aifv.WriterOptions{WindowSize: minWindowSize - 1}))
}

// abbreviations maps every prefix that only one of the names has to that name.
func abbreviations(names []string) map[string]string {
	meanings := map[string]string{}
	for _, name := range names {
		for n := 1; n <= len(name); n++ {
			if !slices.ContainsFunc(names, func(other string) bool { return other != name && strings.HasPrefix(other, name[:n]) }) {
				meanings[name[:n]] = name
			}
		}
	}
	return meanings
}

func TestAbbreviations(t *testing.T) {
	var names []string
	for f := range allFlags() {
		names = append(names, f.longNames()...)
	}
	flags := newFlagSet(new(options))
	for prefix, name := range abbreviations(names) {
		require.NotNil(t, flags.Lookup(name), name)
		assert.Same(t, flags.Lookup(name), flags.Lookup(prefix), "--%s means --%s", prefix, name)
	}
}

func TestNumbersAreDecimal(t *testing.T) {
	o, err := parseArgs(strings.Fields("-T 010 --element-size 012 -B 010K -m 08"))
	require.NoError(t, err)
	assert.Equal(t, aifv.WriterOptions{Concurrency: 10, ElementSize: 12, BlockSize: 10 << 10, Trees: 8}, o.writer)
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "4096": 4096, "010": 10, "+7": 7, "512B": 512, "0x1B": 27,
		"256K": 256 << 10, "256k": 256 << 10, "256kb": 256 << 10, "256Ki": 256 << 10,
		"1MiB": 1 << 20, " 1 MB\r": 1 << 20, "1.5M": 3 << 19, ".5g": 1 << 29, "0.1K": 102,
		"5T": 5 << 40, "7E": 7 << 60, "9223372036854775807": 1<<63 - 1,
	} {
		got, ok := parseSize(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{
		"", "K", "-1", "1.5", "4.096", "1,024", "1,5M", "1_000", "1e6", "1KK", "1iB", "1 2", "0x", "0x-1",
		"8E", "9223372036854775808", "0x8000000000000000",
	} {
		_, ok := parseSize(text)
		assert.False(t, ok, text)
	}
}

func TestFormatSize(t *testing.T) {
	for size, want := range map[int64]string{1023: "1023 B", 1536: "1.5 KiB", 1<<20 - 1: "1.0 MiB", 1<<63 - 1: "8.0 EiB"} {
		assert.Equal(t, want, formatSize(size))
	}
}

func TestHelp(t *testing.T) {
	s := newSandbox(t, source)
	help := s.run("--help", "a").succeeds().stdout.String()
	s.run("-help", "a").succeeds().prints(help)
	s.holds(source)
	assert.Regexp(t, `\n  -o, --output OUT +write to OUT`, help)
	for line := range strings.SplitSeq(help, "\n") {
		assert.Less(t, len(line), 80, line)
	}
}

// The completion scripts put these texts in single quotes, and zsh's also between
// brackets and colons.
func TestFlagTextsNeedNoQuoting(t *testing.T) {
	for f := range allFlags() {
		text := f.help
		if f.value != nil {
			text += f.value.allowed
		}
		assert.False(t, strings.ContainsAny(text, `'\[]:`), text)
	}
}

func TestVersion(t *testing.T) {
	assert.Regexp(t, `^aifvzip \S+ .*go1.* \w+/\w+\n$`, newSandbox(t, nil).run("-V").succeeds().stdout.String())
	assert.Contains(t, versionText(&debug.BuildInfo{Main: debug.Module{Version: "v1.2.3"}}), "aifvzip v1.2.3 ")
	assert.Contains(t, versionText(&debug.BuildInfo{}), "aifvzip (devel) ")
	assert.Contains(t, versionText(nil), "aifvzip (devel) ")
}
