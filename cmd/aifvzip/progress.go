package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressDelay    = 500 * time.Millisecond // quicker work shows no bar
	progressInterval = 100 * time.Millisecond
	// figureColumns is the room for a bar's figures, and for the ^C that a
	// terminal may echo after them.
	figureColumns = 52
)

// A progress draws a bar on standard error from a goroutine of its own, so a
// slow terminal never holds up the work.
type progress struct {
	bar   *progressbar.ProgressBar
	mutex sync.Mutex // guards bar and ended
	ended bool
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

var stderrIsTerminal = sync.OnceValue(func() bool { return isTerminal(os.Stderr) })

// wantsProgress reports whether a bar would be visible and disturb no other output.
// out is nil if there is no output.
func (c *command) wantsProgress(in *input, out *output) bool {
	if c.verbosity == quiet || !stderrIsTerminal() || os.Getenv("TERM") == "dumb" || in.isTerminal() {
		return false
	}
	if out == nil {
		return true
	}
	if info, err := out.file.Stat(); err == nil && info.Mode()&fs.ModeNamedPipe != 0 && c.mode == decompressing {
		// The reader is probably less or grep, which writes to the same terminal.
		return c.verbosity == verbose
	}
	return !isTerminal(out.file)
}

// showProgress follows the work on one input until stop is called. position
// tells how much of total is done; total is -1 if it is not known.
func (c *command) showProgress(name string, position func() int64, total int64) (stop func()) {
	label, width := progressLayout(name)
	p := &progress{bar: progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(width),
		progressbar.OptionSetTheme(progressbar.ThemeASCII),
		progressbar.OptionShowCount(),
		progressbar.OptionShowBytes(true),
		progressbar.OptionUseIECUnits(true),
		progressbar.OptionSetPredictTime(total > 0),
		progressbar.OptionSetSpinnerChangeInterval(0), // otherwise the spinner redraws on its own timer
	)}
	p.bar.StartWithoutRender()
	c.signals.Lock()
	c.signals.progress = p
	c.signals.Unlock()

	go func() {
		for time.Sleep(progressDelay); ; time.Sleep(progressInterval) {
			done := position()
			if total > 0 {
				done = min(done, total-1) // the last byte read is not the end of the work
			}
			if !p.draw(done) {
				return
			}
		}
	}()
	return p.erase
}

// draw updates the bar, and reports whether it is still wanted.
func (p *progress) draw(done int64) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.ended && !inBackground(os.Stderr) {
		p.bar.Set64(done)
	}
	return !p.ended
}

// clear removes the bar. Unless that is final, the next draw brings it back.
func (p *progress) clear(final bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.ended && !inBackground(os.Stderr) {
		p.bar.Clear()
	}
	p.ended = p.ended || final
}

// erase removes the bar and stops further drawing.
func (p *progress) erase() { p.clear(true) }

// progressLayout shares the terminal's width between a name and the bar, since
// a line that wraps cannot be drawn over.
func progressLayout(name string) (label string, width int) {
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || columns == 0 {
		columns = 80
	}
	room, used := columns-figureColumns, 0
	label = printable(filepath.Base(name))
	for i, r := range label {
		if used >= room*2/3 {
			label, used = label[:i]+"~", used+1
			break
		}
		used++
		if r >= 0x1100 {
			used++ // from here on, a character may take two columns
		}
	}
	return label, min(max(room-used, 1), 40)
}
