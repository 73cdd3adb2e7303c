//go:build unix

package main

import (
	"io/fs"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestLinksAsInput(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, os.Symlink("a", s.path("soft")))
	require.NoError(t, os.Link(s.path("a"), s.path("hard")))
	s.run("soft").exits(statusError, "soft: is a symbolic link")
	s.run("hard").exits(statusWarning, "hard: has other hard links")
	s.run("-c", "soft", "hard").succeeds().prints(packed + packed)
	s.holds(files{"a": plain, "soft": "-> a", "hard": plain})
	s.run("-f", "soft", "hard").succeeds()
	s.holds(files{"a": plain, "soft.aifv": packed, "hard.aifv": packed})

	require.NoError(t, os.Symlink(".", s.path("loop")))
	s.run("-tr", ".").exits(statusWarning, "./loop: is a symbolic link to a directory")
}

func TestLinksAsOutput(t *testing.T) {
	s := newSandbox(t, files{"a": plain, "b": plain, "c.aifv": plain})
	for link, target := range map[string]string{"a.aifv": "a", "b.aifv": "a", "c": "c.aifv", "dangling": "none"} {
		require.NoError(t, os.Symlink(target, s.path(link)))
	}
	s.run("-f", "a").exits(statusError, "is the input too")
	s.run("-f", "c").exits(statusError, "is the input too")
	s.run("-o", "dangling", "a").exits(statusWarning, "already exists")
	s.run("-f", "b").succeeds()
	s.holds(files{"a": plain, "a.aifv": "-> a", "b.aifv": packed, "c": "-> c.aifv", "c.aifv": plain, "dangling": "-> none"})
}

func TestLinkToStdoutAsOutput(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, os.Symlink("/dev/stdout", s.path("link")))
	s.run("-fo", "link", "a").succeeds().prints(packed)
	s.shell(`"$0" -fo link a >out`).run().succeeds()
	s.holds(files{"a": plain, "link": "-> /dev/stdout", "out": packed})
}

func TestLinkInTheOutputsPlaceIsReplaced(t *testing.T) {
	for _, target := range []string{"fifo", "d", "d/file", "missing", os.DevNull, "/dev/stdout"} {
		s := newSandbox(t, files{"a": plain, "d/file": "other"})
		require.NoError(t, unix.Mkfifo(s.path("fifo"), 0o600))
		require.NoError(t, os.Symlink(target, s.path("a.aifv")))
		s.run("a").exits(statusWarning, "already exists")
		s.run("-f", "a").succeeds().prints("")
		require.NoError(t, os.Symlink(target, s.path("a")))
		s.run("-df", "a.aifv").succeeds().prints("")
		s.holds(files{"a": plain, "d/file": "other", "fifo": "special"})
	}
}

func TestReplacedLinkIsPartOfAPath(t *testing.T) {
	s := newSandbox(t, files{"real/sub/f.aifv": packed, "d.aifv": packed, "e.aifv": packed})
	require.NoError(t, os.Symlink("real", s.path("d")))
	s.run("-df", "d/sub/f.aifv", "d.aifv").succeeds()
	require.NoError(t, os.Symlink(".", s.path("e")))
	s.run("-dfv", "e/e.aifv").exits(statusOK, "replaced with e/e")
	s.holds(files{"real/sub/f": plain, "d": plain, "e": plain})
}

func TestDescriptorAsOutput(t *testing.T) {
	for script, want := range map[string]string{
		`"$0" -f -o /dev/fd/3 a 3>out`:                               packed,
		`"$0" -o /dev/fd/3 a 3>>out`:                                 "older" + packed,
		`"$0" -o /dev/fd/7 a 7>&1 | cat >out`:                        packed,
		`ln -s /dev/fd/3 x; ln -s x y; "$0" -fo y a 3>out && rm x y`: packed,
		`"$0" -c a | "$0" -do /dev/stderr 2>out`:                     plain,
	} {
		s := newSandbox(t, files{"a": plain, "out": "older"})
		s.shell(script).run().succeeds()
		s.holds(files{"a": plain, "out": want})
	}

	s := newSandbox(t, source)
	s.shell(`"$0" -fo /dev/fd/3 a 3>>a`).run().exits(statusError, "is the output too")
	for _, fd := range []string{"3", "4", "5", "6", "7", "99"} { // none is inherited, and some are the program's own
		s.run("-fo", "/dev/fd/"+fd, "a").exits(statusError, "/dev/fd/"+fd+": bad file descriptor")
	}
	s.holds(source)
}

func TestFIFOAsInput(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, unix.Mkfifo(s.path("fifo"), 0o644))
	s.run("-f", "fifo").exits(statusWarning, "fifo: is not a directory or a regular file")
	s.run("-cr", ".").exits(statusWarning, "fifo: is not a directory or a regular file").prints(packed)
	s.shell(`cat a >fifo & "$0" -c fifo`).run().succeeds().prints(packed)
}

func TestFIFOAndDeviceAsOutput(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, unix.Mkfifo(s.path("a.aifv"), 0o600))
	s.run("a").exits(statusWarning, "already exists")
	for _, args := range []string{"-o a.aifv a", "-f a"} {
		s.shell(`"$0" ` + args + ` & cat a.aifv; wait $!`).run().succeeds().prints(packed)
	}
	s.shell(`cat a.aifv & "$0" -dfo a.aifv a`).run().exits(statusError, "not in aifv format")
	assert.Equal(t, fs.ModeNamedPipe|0o600, s.stat("a.aifv").Mode())

	// Through a link, so that a fault cannot replace the machine's own device.
	require.NoError(t, os.Symlink(os.DevNull, s.path("null")))
	s.pipe(plain, "-o", "null").succeeds()
	s.holds(files{"a": plain, "a.aifv": "special", "null": "-> " + os.DevNull})
}
