package main

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

// progress says which coder is being measured. On a terminal it rewrites one line, and
// elsewhere it writes a line for each tenth of the work.
type progress struct {
	w           io.Writer
	terminal    bool
	done, total int
}

// lineWidth fits the narrowest usual terminal.
const lineWidth = 79

func newProgress(w io.Writer, total int) *progress {
	file, ok := w.(*os.File)
	return &progress{w: w, terminal: ok && term.IsTerminal(int(file.Fd())), total: total}
}

func (p *progress) begin(name string) {
	line := fmt.Sprintf("measuring %d of %d: %q", p.done+1, p.total, name)
	if p.terminal {
		fmt.Fprintf(p.w, "\r%-*.*s", lineWidth, lineWidth, line)
	} else if p.done%((p.total+9)/10) == 0 {
		fmt.Fprintln(p.w, line)
	}
	p.done++
}

func (p *progress) clear() {
	if p.terminal {
		fmt.Fprintf(p.w, "\r%*s\r", lineWidth, "")
	}
}
