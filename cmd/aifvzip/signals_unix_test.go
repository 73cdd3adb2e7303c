//go:build unix

package main

import (
	"io"
	"io/fs"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/aifvzip/aifvzip/aifv"
)

func TestSignals(t *testing.T) {
	for _, sig := range []syscall.Signal{unix.SIGINT, unix.SIGTERM, unix.SIGHUP, unix.SIGKILL} {
		t.Run(sig.String(), func(t *testing.T) {
			if signal.Ignored(sig) {
				t.Skip("the command would inherit that this signal is ignored")
			}
			s := newSandbox(t, files{"a.aifv": "older"})
			s.createHuge("a")
			p := s.prepare("-fT1", "a").start()
			temp := s.awaitTemp()
			assert.Equal(t, fs.FileMode(0o600), s.stat(temp).Mode())
			require.NoError(t, p.Process.Signal(sig))
			p.wait().diesOf(sig)

			require.EqualValues(t, int64(1<<38), s.stat("a").Size())
			require.NoError(t, os.Remove(s.path("a")))
			if sig == unix.SIGKILL {
				require.NoError(t, os.Remove(s.path(temp)))
			}
			s.holds(files{"a.aifv": "older"})
		})
	}
}

// Ctrl-C ends a whole pipeline, so the command's input ends as its signal comes.
func TestSignalThatAlsoEndsTheInput(t *testing.T) {
	t.Parallel()
	data := strings.Repeat(plain, 5) // more than a pipe holds, so writing it waits for the command
	for _, args := range []string{"-cT1", "-cT2", "-fo out", "--train --lines -fo out"} {
		for _, sig := range slices.Repeat([]syscall.Signal{unix.SIGTERM, unix.SIGTERM, unix.SIGALRM}, 4) {
			s := newSandbox(t, files{"out": "older"})
			p := s.prepare(strings.Fields(args)...)
			stdin := p.startOnPipe()
			io.WriteString(stdin, data)
			require.NoError(t, p.Process.Signal(sig))
			stdin.Close()
			require.False(t, p.wait().ProcessState.Success(), "%s, %v", args, sig)
			require.Empty(t, p.stderr.String())
			s.holds(files{"out": "older"})
			_, err := aifv.Decode(nil, p.stdout.Bytes(), nil)
			require.Error(t, err, "%s, %v: the frame was ended", args, sig)
		}
	}
}

func TestNohup(t *testing.T) {
	s := newSandbox(t, nil)
	p := s.shell(`trap '' HUP; exec "$0" -o out`)
	stdin := p.startOnPipe()
	s.awaitTemp()
	require.NoError(t, p.Process.Signal(unix.SIGHUP))
	io.WriteString(stdin, plain)
	stdin.Close()
	p.wait().succeeds()
	s.holds(files{"out": packed})
}

func TestClosedPipe(t *testing.T) {
	s := newSandbox(t, compressed)
	s.createHuge("endless")
	for _, args := range [][]string{{"-c", "endless", "missing"}, {"-dc", "a.aifv", "missing"}} {
		p := s.prepare(args...)
		p.Stdout = closedPipe(t)
		p.run().diesOf(unix.SIGPIPE)
	}
}
