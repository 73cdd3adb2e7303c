//go:build unix

package main

import (
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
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

func TestSignalThatAlsoEndsTheInput(t *testing.T) {
	s := newSandbox(t, files{"out": "older"})
	for range 20 {
		p := s.prepare("-fo", "out")
		stdin := p.startOnPipe()
		s.awaitTemp()
		require.NoError(t, p.Process.Signal(unix.SIGTERM))
		stdin.Close()
		p.wait().diesOf(unix.SIGTERM)
		s.holds(files{"out": "older"})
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
