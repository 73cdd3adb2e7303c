//go:build unix

package main

import (
	"io"
	"os"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A terminal is a pseudo-terminal that records what is shown on it.
type terminal struct {
	t             *testing.T
	keyboard, tty *os.File
	drained       chan struct{}

	mutex sync.Mutex
	shown []byte
}

// newTerminal makes a terminal the standard error, and the controlling
// terminal, of p.
func newTerminal(p *process, columns uint16) *terminal {
	keyboard, tty, err := pty.Open()
	if err != nil {
		p.t.Skip("no pseudo-terminal:", err)
	}
	p.t.Cleanup(func() { tty.Close(); keyboard.Close() })
	require.NoError(p.t, pty.Setsize(tty, &pty.Winsize{Rows: 24, Cols: columns}))
	p.Stderr, p.Env = tty, append(os.Environ(), "TERM=xterm")
	p.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 2}

	term := &terminal{t: p.t, keyboard: keyboard, tty: tty, drained: make(chan struct{})}
	go func() {
		io.Copy(term, keyboard)
		close(term.drained)
	}()
	return term
}

func (term *terminal) Write(p []byte) (int, error) {
	term.mutex.Lock()
	defer term.mutex.Unlock()
	term.shown = append(term.shown, p...)
	return len(p), nil
}

func (term *terminal) await(text string) {
	term.t.Helper()
	require.Eventually(term.t, func() bool {
		term.mutex.Lock()
		defer term.mutex.Unlock()
		return strings.Contains(string(term.shown), text)
	}, testTimeout, time.Millisecond, "waiting for %q", text)
}

// transcript returns all that was shown, once the process has ended.
func (term *terminal) transcript() string {
	term.tty.Close()
	<-term.drained
	return string(term.shown)
}

func TestCompressedDataAndTerminals(t *testing.T) {
	s := newSandbox(t, both)
	for args, want := range map[string]struct {
		status int
		shown  string
	}{
		"":           {statusError, "not written to a terminal"},
		"-c a a":     {statusError, "not written to a terminal"},
		"-d":         {statusError, "not read from a terminal"},
		"-t":         {statusError, "not read from a terminal"},
		"-l":         {statusError, "not read from a terminal"},
		"-cf a":      {statusOK, packed[:3]},
		"-dc a.aifv": {statusOK, plain},
	} {
		p := s.prepare(strings.Fields(args)...)
		term := newTerminal(p, 80)
		p.Stdin, p.Stdout = term.tty, term.tty
		p.run().exits(want.status, "")
		assert.Equal(t, 1, strings.Count(term.transcript(), want.shown), args)
	}
}

func TestPrompt(t *testing.T) {
	for typed, want := range map[string]files{
		"y\nn\n":        {"a.aifv": packed, "b": plain, "b.aifv": "older"},
		"\n Yes \n":     {"a": plain, "a.aifv": "older", "b.aifv": packed},
		"\x04yonder?\n": {"a": plain, "a.aifv": "older", "b": plain, "b.aifv": "older"},
	} {
		s := newSandbox(t, files{"a": plain, "a.aifv": "older", "b": plain, "b.aifv": "older"})
		p := s.prepare("a", "b")
		term := newTerminal(p, 80)
		p.Stdin = term.tty
		p.start()
		term.await("a.aifv already exists; overwrite (y or n)? ")
		io.WriteString(term.keyboard, typed)
		p.wait().exits(statusWarning, "")
		s.holds(want)
	}
}

func TestProgressBar(t *testing.T) {
	t.Parallel()
	const columns = 70
	s := newSandbox(t, nil)
	name := strings.Repeat("long-name-", 10)
	s.createHuge(name)
	p := s.prepare("-T1", name)
	term := newTerminal(p, columns)
	p.start()
	term.await("s]")
	require.NoError(t, p.Process.Signal(syscall.SIGTERM))
	p.wait().diesOf(syscall.SIGTERM)

	shown := term.transcript()
	assert.Regexp(t, `long-name\S*~ +\d+% \[.*/256 GiB, [\d.]+ .iB/s\) \[\w+:\w+\]`, shown)
	assert.Regexp(t, `\r +\r$`, shown, "the bar is erased")
	for line := range strings.SplitSeq(shown, "\r") {
		assert.Less(t, len(line), columns)
	}
}

func TestWhenProgressShows(t *testing.T) {
	t.Parallel()
	// All the runs start before any is checked, so that they wait for the bar together.
	var checks []func()
	for _, tc := range []struct {
		args, stdin, env   string
		offTerminal, shows bool
	}{
		{args: "-c", stdin: plain, shows: true},
		{args: "-t", stdin: packed, shows: true},
		{args: "-dv", stdin: packed, shows: true},
		{args: "-d", stdin: packed}, // into a pipe
		{args: "-q", stdin: plain},
		{args: "-c", stdin: plain, env: "TERM=dumb"},
		{args: "-c", stdin: plain, offTerminal: true},
	} {
		p := newSandbox(t, nil).prepare(tc.args)
		term := newTerminal(p, 80)
		p.Env = append(p.Env, strings.Fields(tc.env)...)
		if tc.offTerminal {
			p.Stderr, p.SysProcAttr = &p.stderr, nil
		}
		stdin := p.startOnPipe()
		io.WriteString(stdin, tc.stdin)
		checks = append(checks, func() {
			if tc.shows {
				term.await("B/s)")
			}
			stdin.Close()
			p.wait().succeeds()
			assert.Equal(t, tc.shows, term.transcript() != "", p.Args)
		})
	}
	time.Sleep(2 * progressDelay)
	for _, check := range checks {
		check()
	}
}
