package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

const (
	manPagePath   = "../../docs/aifvzip.1"
	manualPath    = "../../docs/aifvzip.md"
	updateCommand = "go test ./cmd/aifvzip -run IsCurrent -update"
)

var update = flag.Bool("update", false, "rewrite the man page, and the flags in the manual, from the table of flags")

func readText(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n") // git may check files out so on Windows
}

func requireCurrent(t *testing.T, path, want string) {
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o644))
	}
	require.Equal(t, want, readText(t, path), "run "+updateCommand)
}

func TestManPageIsCurrent(t *testing.T) {
	head := `.\" Generated from flags.go and testdata/aifvzip.1.in in cmd/aifvzip by` + "\n" + `.\" ` + updateCommand + "\n"
	requireCurrent(t, manPagePath, head+strings.Replace(readText(t, "testdata/aifvzip.1.in"), "@FLAGS@\n", manPageFlags(), 1))
}

func TestManualIsCurrent(t *testing.T) {
	const start, end = "```text\nCommon flags:", "```\n"
	before, rest, found := strings.Cut(readText(t, manualPath), start)
	require.True(t, found)
	_, after, _ := strings.Cut(rest, end)
	requireCurrent(t, manualPath, before+"```text"+flagSummary()+end+after)
}

// manPageFlags returns the table of flags in the markup of man(7).
func manPageFlags() string {
	var page strings.Builder
	for _, group := range flagGroups {
		fmt.Fprintf(&page, ".SS %s\n", group.title)
		for _, f := range group.flags {
			if f.help == "" {
				continue
			}
			spellings := f.spellings()
			if f.alias != "" {
				spellings = append(spellings, "--"+f.alias)
			}
			heading := strings.Join(spellings, ", ")
			if f.value != nil {
				heading += " " + f.value.name
			}
			text := strings.ToUpper(f.help[:1]) + f.help[1:] + ". " + f.details
			fmt.Fprintf(&page, ".TP\n%s\n%s\n", roff(heading), roff(strings.TrimSpace(text)))
		}
	}
	return page.String()
}

var (
	flagPattern        = regexp.MustCompile(`\B--?\w[\w-]*`)
	placeholderPattern = regexp.MustCompile(`\b(FILE|OUT|SIZE|TIME|SUF|SHELL|DICT|N)\b`)
)

// roff sets flags in bold and placeholders in italics, and starts a line at each sentence.
func roff(text string) string {
	text = placeholderPattern.ReplaceAllString(text, `\fI$0\fR`)
	text = flagPattern.ReplaceAllString(text, `\fB$0\fR`)
	return strings.NewReplacer("-", `\-`, ". ", ".\n").Replace(text)
}

func TestManShowsThePage(t *testing.T) {
	if version, _ := exec.Command("man", "--version").Output(); !regexp.MustCompile(`^man \d`).Match(version) {
		t.Skip("no man-db")
	}
	p := sandbox{t, "."}.prepareOther("man", "--warnings=w", "--local-file", manPagePath)
	p.Env = append(os.Environ(), "LC_ALL=C", "MANWIDTH=1000")
	shown := strings.Join(strings.Fields(p.run().succeeds().stdout.String()), " ")
	for f := range allFlags() {
		if f.help != "" {
			assert.Contains(t, shown, strings.Join(f.spellings(), ", "))
			assert.Contains(t, shown, strings.TrimSpace(f.help[1:]+". "+f.details))
		}
	}
}

func TestMagicFile(t *testing.T) {
	if _, err := exec.LookPath("file"); err != nil {
		t.Skip("no file command")
	}
	magic, d := readText(t, "../../docs/aifvzip.magic"), train(t, events(20), 300)
	s := newSandbox(t, files{
		"magic": magic, "new": packed, "old": format1, "dict": d.file, "small": pack("x", &aifv.WriterOptions{Dictionary: d.Dictionary}),
	})
	s.prepareOther("file", "-bm", "magic", "new", "old", "small", "dict").run().succeeds().prints(fmt.Sprintf(
		`aifvzip compressed data, version %[1]d
aifvzip compressed data, version 1
aifvzip compressed data, version %[1]d, needs dictionary %[2]s
aifvzip dictionary
`, newestFormat, d.id))
}
