//go:build unix

package main

import (
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// shell prepares a script in which $0 is the command.
func (s sandbox) shell(script string) *process { return s.prepareOther("sh", "-c", script, program) }

// createHuge makes a file with a hole far too long to compress during a test.
func (s sandbox) createHuge(name string) {
	s.write(files{name: ""})
	require.NoError(s, os.Truncate(s.path(name), 1<<38))
}

// awaitTemp waits until the command has started on its output.
func (s sandbox) awaitTemp() (name string) {
	s.Helper()
	require.Eventually(s, func() bool {
		matches, _ := fs.Glob(os.DirFS(s.dir), tempPattern)
		name = strings.Join(matches, "")
		return name != ""
	}, testTimeout, time.Millisecond)
	return name
}

// closedPipe returns the writing end of a pipe that has no reader.
func closedPipe(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	reader.Close()
	t.Cleanup(func() { writer.Close() })
	return writer
}

func (p *process) diesOf(sig syscall.Signal) {
	p.t.Helper()
	require.Equal(p.t, sig, p.ProcessState.Sys().(syscall.WaitStatus).Signal(), "%v: %s", p.ProcessState, &p.stderr)
	require.Empty(p.t, p.stderr.String())
}
