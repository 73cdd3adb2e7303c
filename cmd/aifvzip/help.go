package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

const helpIntroduction = `Usage: aifvzip [flags] [FILE]...

Compress each FILE to FILE.aifv and remove FILE, or with -d turn it back.
With no FILE, or with -, read standard input and write standard output.

Examples:
  aifvzip -k app.log
  aifvzip -dc app.log.aifv | grep error
  tar -I aifvzip -cf scans.tar.aifv scans
`

const helpConclusion = `
A SIZE is a number of bytes, or has a unit as in 256K, 1.5M or 2GiB.
The exit status is 0 for success, 1 after an error and 2 after a warning.
`

func helpText() string { return helpIntroduction + flagSummary() + helpConclusion }

// flagSummary lists the flags by group, with their descriptions in one column.
func flagSummary() string {
	width := 0
	for f := range allFlags() {
		width = max(width, len(f.synopsis()))
	}
	var text strings.Builder
	for _, group := range flagGroups {
		fmt.Fprintf(&text, "\n%s:\n", group.title)
		for _, f := range group.flags {
			if f.help != "" {
				fmt.Fprintf(&text, "  %-*s  %s\n", width, f.synopsis(), f.help)
			}
		}
	}
	return text.String()
}

// synopsis shows how a flag is written, as in "-o, --output OUT".
func (f *flagSpec) synopsis() string {
	text := "    --" + f.long
	if f.short != "" {
		text = "-" + f.short + ", --" + f.long
	}
	if f.value != nil {
		text += " " + f.value.name
	}
	return text
}

// versionText describes a build; info is nil if the program carries none. The
// go command records a module version for go install and, where it can ask
// version control, for go build.
func versionText(info *debug.BuildInfo) string {
	version := "(devel)"
	if info != nil && info.Main.Version != "" {
		version = info.Main.Version
	}
	return fmt.Sprintf("%s %s %s %s/%s\n", programName, version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
