package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFilesAndPipes(t *testing.T) {
	runScenarios(t, []scenario{
		{args: "a", before: source, after: compressed},
		{args: "-d a.aifv", before: compressed, after: source},
		{args: "-d a", before: compressed, after: source},
		{args: "-d A.AIFV", before: files{"A.AIFV": packed}, after: files{"A": plain}},
		{args: "-n empty", before: files{"empty": ""}, after: files{"empty.aifv": pack("", nil)}},
		{args: "-d empty.aifv", before: files{"empty.aifv": pack("", nil)}, after: files{"empty": ""}},
		{args: "-S .z a", before: source, after: files{"a.z": packed}},
		{args: "-S=.z a", before: source, after: files{"a.z": packed}},
		{args: "-dS_z a_z b.aifv", before: files{"a_z": packed, "b.aifv": packed}, after: files{"a": plain, "b": plain}},
		{args: "", stdin: plain, stdout: packed},
		{args: "-d -", stdin: packed + packed, stdout: plain + plain},
		{args: "-c a - a", before: source, stdin: "x", stdout: packed + pack("x", nil) + packed},
		{args: "a -", before: source, stdin: "x", after: compressed, stdout: pack("x", nil)},
		{args: "-o b", stdin: plain, after: files{"b": packed}},
		{args: "-o - a", before: source, stdout: packed},
	})
}

func TestSourceIsKept(t *testing.T) {
	runScenarios(t, []scenario{
		{args: "-k a", before: source, after: both},
		{args: "a -fk", before: source, after: both},
		{args: "-kd a.aifv", before: compressed, after: both},
		{args: "-cf a", before: source, stdout: packed},
		{args: "-c a.aifv -d", before: compressed, stdout: plain},
		{args: "-td a.aifv", before: compressed},
		{args: "-dt a.aifv", before: compressed},
		{args: "-t a.aifv -fdc", before: compressed},
		{args: "-o a.aifv a", before: source, after: both},
		{args: "-do a a.aifv", before: compressed, after: both},
	})
	for _, flags := range []string{"-ld", "-dl", "-lfd", "-ltd", "-dtl"} {
		s := newSandbox(t, compressed)
		require.Contains(t, s.run(flags, "a.aifv").succeeds().stdout.String(), " 20000 ")
		s.holds(compressed)
	}
}

func TestExistingOutput(t *testing.T) {
	older := files{"a": plain, "a.aifv": "older"}
	runScenarios(t, []scenario{
		{args: "a", before: older, stdin: "y\n", status: statusWarning, message: "a.aifv: already exists"},
		{args: "-q a", before: older, status: statusWarning, message: "a.aifv: already exists"},
		{args: "-o a.aifv", before: older, status: statusWarning, message: "a.aifv: already exists"},
		{args: "-f a", before: older, after: compressed},
		{args: "-f a", before: files{"a": plain, "a.aifv/x": ""}, status: statusError, message: "a.aifv: is a directory"},
		{args: "-o nowhere/b a", before: source, status: statusError, message: "nowhere/b: "},
	})
}

func TestOutputIsInput(t *testing.T) {
	runScenarios(t, []scenario{
		{args: "-f -o a a", before: source, status: statusError, message: "is the input too"},
		{args: "-f -o d/../a ./a", before: files{"a": plain, "d/x": ""}, status: statusError, message: "is the input too"},
		{args: "-f --suffix= a", before: source, status: statusError, message: "-S/--suffix takes"},
	})

	s := newSandbox(t, source)
	require.NoError(t, os.Link(s.path("a"), s.path("a.aifv")))
	s.run("-f", "a").exits(statusError, "is the input too")

	p := s.prepare("-fo", "a")
	p.Stdin = s.open("a", os.O_RDONLY)
	p.run().exits(statusError, "is the input too")

	p = s.prepare("-cf", "a")
	p.Stdout = s.open("a", os.O_WRONLY|os.O_APPEND)
	p.run().exits(statusError, "is the output too")
	s.holds(files{"a": plain, "a.aifv": plain})
}

// The statuses are those of gzip 1.12.
func TestSkippedFiles(t *testing.T) {
	runScenarios(t, []scenario{
		{args: "a.aifv", before: compressed, message: "already has the .aifv suffix"},
		{args: "-q a.aifv", before: compressed},
		{args: "-f a.aifv", before: compressed, after: files{"a.aifv.aifv": pack(packed, nil)}},
		{args: "-df a", before: files{"a": packed}, status: statusWarning, message: "a: unknown suffix"},
		{args: "-dq a", before: files{"a": packed}},
		{args: "-d .aifv", before: files{".aifv": packed}, status: statusWarning, message: "unknown suffix"},
		{args: "d", before: files{"d/a": plain}, status: statusWarning, message: "d: is a directory"},
		{args: "-q d", before: files{"d/a": plain}, status: statusWarning},
		{args: "missing a", before: source, after: compressed, status: statusError, message: "missing: "},
		{args: "-q d missing d", before: files{"d/a": plain}, status: statusError, message: "missing: "},
		{
			args:   "-d bad.aifv a.aifv",
			before: files{"bad.aifv": packed[:100], "a.aifv": packed},
			after:  files{"bad.aifv": packed[:100], "a": plain},
			status: statusError, message: "bad.aifv: ",
		},
	})
}

func TestRecursion(t *testing.T) {
	mixed := files{"d/-": plain, "d/e/.b.aifv": packed}
	runScenarios(t, []scenario{
		{args: "-r d", before: mixed, after: files{"d/-.aifv": packed, "d/e/.b.aifv": packed}},
		{args: "-dr d/", before: mixed, after: files{"d/-": plain, "d/e/.b": plain}},
		{args: "-tr .", before: mixed},
		{args: "-cr d", before: mixed, stdout: packed + pack(packed, nil)},
	})
}

func TestNames(t *testing.T) {
	for _, name := range []string{"with space", "-d", "--", "-test.txt", "数据 ü", "a\xff\xfe", "line\nbreak", strings.Repeat("n", 250)} {
		t.Run(printable(name[:min(len(name), 12)]), func(t *testing.T) {
			s := newSandbox(t, nil)
			if err := os.WriteFile(s.path(name), []byte(plain), 0o644); err != nil {
				t.Skip("the file system refuses the name:", err)
			}
			s.run("--", name).succeeds()
			s.holds(files{name + ".aifv": packed})
			s.run("-d", "--", name+".aifv").succeeds()
			s.holds(files{name: plain})
		})
	}
}

func TestNamesAreEscaped(t *testing.T) {
	s := newSandbox(t, nil)
	s.run("a\n\x1b[2J\u009b\u202e 数").exits(statusError, `aifvzip: a\n\x1b[2J\u009b\u202e 数: `)
	s.run("").exits(statusError, `aifvzip: "": `)
	require.Equal(t, "a\\xff\ufffd", printable("a\xff\ufffd"))
}

func TestVerbose(t *testing.T) {
	s := newSandbox(t, source)
	const amounts = ` [\d.]+ KiB, \d\d\.\d% saved, [\d.]+ [KMG]?i?B/s -- `
	require.Regexp(t, `^a: 19\.5 KiB ->`+amounts+`replaced with a\.aifv\n$`, s.run("-qv", "a").stderr.String())
	s.run("-tv", "a.aifv").exits(statusOK, "/s -- OK")
	s.run("-dkv", "a.aifv").exits(statusOK, " -> 19.5 KiB, ")
	s.run("-fkv", "a").exits(statusOK, "/s -- created a.aifv")
	s.run("-cv", "a").exits(statusOK, "/s -- written to stdout").prints(packed)
	s.run("-cvq", "a").succeeds()
}
