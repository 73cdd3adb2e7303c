package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDamagedInput(t *testing.T) {
	for name, data := range map[string]string{
		"flipped":            damage(smallBlocks, len(smallBlocks)-100),
		"flipped in a group": damage(linked, len(linked)-100),
		"cut":                smallBlocks[:len(smallBlocks)-1],
		"cut in the magic":   packed + packed[:1],
		"cut in the index":   indexed[:len(indexed)-1],
		"empty":              "",
	} {
		t.Run(name, func(t *testing.T) {
			before := files{"a.aifv": data, "a": "older"}
			s := newSandbox(t, before)
			for _, flags := range []string{"-df", "-dfq", "-dfT1", "-t", "-tf"} {
				s.run(flags, "a.aifv").exits(statusError, "aifvzip: a.aifv: ")
			}
			s.holds(before)
			prefix := s.run("-dc", "a.aifv").exits(statusError, "a.aifv: ").stdout.String()
			require.True(t, strings.HasPrefix(plain, prefix))
		})
	}
}

func TestTrailingBytes(t *testing.T) {
	for frames, threads := range map[string]string{packed: "-T1", indexed: "-T3", pack("", nil) + smallBlocks: "-T2"} {
		for _, zeros := range []string{"\x00", padding} {
			runScenarios(t, []scenario{{args: threads + " -d a.aifv", before: files{"a.aifv": frames + zeros}, after: source}})
		}
		for _, garbage := range []string{"x", "x" + padding, "\x00x", padding + "x", padding + packed} {
			before := files{"a.aifv": frames + garbage}
			runScenarios(t, []scenario{
				{
					args: threads + " -d a.aifv", before: before, after: files{"a.aifv": frames + garbage, "a": plain},
					status: statusWarning, message: "trailing garbage",
				},
				{args: threads + " -tq", stdin: frames + garbage, status: statusWarning},
				{args: threads + " -dcf - a.aifv", before: before, stdin: frames + garbage, stdout: strings.Repeat(plain+garbage, 2)},
			})
		}
	}
}

func TestPassThrough(t *testing.T) {
	large := skewed(300_000)
	runScenarios(t, []scenario{
		{args: "-cdfq -- a a.aifv", before: files{"a": large, "a.aifv": packed}, stdout: large + plain},
		{args: "-df", stdin: "x", stdout: "x"},
		{args: "-df", stdin: packed[:2] + "x", stdout: packed[:2] + "x"},
		{args: "-df", stdin: packed[:2], status: statusError, message: "stdin: unexpected end of file"},
		{args: "-df", stdin: padding, stdout: padding},
		{args: "-cdf"},
		{args: "-cdf", stdin: packed + padding, stdout: plain + padding},
		{args: "-f --offset 19990 a", before: files{"a": indexed + "more text"}, stdout: plain[19990:] + "more text"},
		{args: "-cdf", stdin: packed[:50], status: statusError, message: "stdin: "},
		{args: "-cd a", before: source, status: statusError, message: "a: not in aifv format"},
		{args: "-d", stdin: padding, status: statusError, message: "stdin: not in aifv format"},
		{args: "-tf a", before: source, status: statusError, message: "a: not in aifv format"},
		{args: "-df a.aifv", before: files{"a.aifv": plain}, status: statusError, message: "not in aifv format"},
	})
}

// After enough input a Reader with several workers reads past the last frame.
func TestPassThroughAfterMuchData(t *testing.T) {
	input, want := strings.Repeat(smallBlocks, 80)+plain, strings.Repeat(plain, 81)
	runScenarios(t, []scenario{{args: "-cdfT3 a -", before: files{"a": input}, stdin: input, stdout: want + want}})
}

func TestForeignFormats(t *testing.T) {
	// What each program makes of empty input.
	for name, data := range map[string]string{
		"gzip":  "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00",
		"zstd":  "\x28\xb5\x2f\xfd\x24\x00\x01\x00\x00\x99\xe9\xd8\x51",
		"xz":    "\xfd7zXZ\x00\x00\x04\xe6\xd6\xb4\x46\x00\x00\x00\x00\x1c\xdf\x44\x21\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04YZ",
		"bzip2": "BZh9\x17\x72\x45\x38\x50\x90\x00\x00\x00\x00",
	} {
		message := "is in " + name + " format"
		runScenarios(t, []scenario{
			{args: "-d", stdin: data, status: statusError, message: message},
			{args: "-l", stdin: data, status: statusError, message: message},
			{args: "-d a.aifv", before: files{"a.aifv": data}, status: statusError, message: message},
			{args: "--length 1 a", before: files{"a": data}, status: statusError, message: message},
			{args: "-d a.other", before: files{"a.other": data}, status: statusWarning, message: message},
		})
	}
}

func TestMaxSize(t *testing.T) {
	twice := files{"a.aifv": packed + packed}
	runScenarios(t, []scenario{
		{args: "-d --max-size 40000 a.aifv", before: twice, after: files{"a": plain + plain}},
		{args: "-d --max-size 39999 a.aifv", before: twice, status: statusError, message: "a.aifv: holds more than the 39999 bytes that --max-size allows"},
		{args: "-t --max-size 1K a.aifv", before: twice, status: statusError, message: "--max-size"},
		{args: "-df --max-size 3", stdin: "plain", stdout: "pla", status: statusError, message: "--max-size"},
	})
}

func TestStdinStartsWhereItWasLeft(t *testing.T) {
	s := newSandbox(t, files{"a": "header" + indexed})
	for args, want := range map[string]string{"-d": plain, "--offset=9000": plain[9000:]} {
		stdin := s.open("a", os.O_RDONLY)
		_, err := stdin.Seek(int64(len("header")), io.SeekStart)
		require.NoError(t, err)
		p := s.prepare(args)
		p.Stdin = stdin
		p.run().succeeds().prints(want)
	}
}
