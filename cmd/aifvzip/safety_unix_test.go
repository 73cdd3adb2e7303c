//go:build unix

package main

import (
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/aifvzip/aifvzip/aifv"
)

// shell prepares a script in which $0 is the command.
func (s sandbox) shell(script string) *process { return s.prepareOther("sh", "-c", script, program) }

// createHuge makes a file with a hole far too long to compress during a test.
func (s sandbox) createHuge(name string) {
	require.NoError(s, s.open(name, os.O_WRONLY|os.O_CREATE).Truncate(1<<38))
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

// startOnPipe starts p with a pipe as its input, and returns the writing end.
func (p *process) startOnPipe() io.WriteCloser {
	stdin, err := p.StdinPipe()
	require.NoError(p.t, err)
	p.start()
	return stdin
}

func (p *process) diesOf(sig syscall.Signal) {
	p.t.Helper()
	require.Equal(p.t, sig, p.ProcessState.Sys().(syscall.WaitStatus).Signal(), "%v: %s", p.ProcessState, &p.stderr)
	require.Empty(p.t, p.stderr.String())
}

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

func TestFullDisk(t *testing.T) {
	s := newSandbox(t, both)
	s.shell(`ulimit -f 2; exec "$0" -f a`).start().wait().exits(statusError, "a.aifv: file too large")
	s.shell(`ulimit -f 2; exec "$0" -df a.aifv`).start().wait().exits(statusError, "a: file too large")
	s.holds(both)

	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	for _, args := range []string{"-c a a", "-dc a.aifv a.aifv", "-l a.aifv", "-l --json a.aifv", "--help"} {
		s.shell(`exec "$0" >/dev/full `+args).start().wait().exits(statusError, "stdout: no space left")
	}
}

func TestSourceThatChangesIsKept(t *testing.T) {
	s := newSandbox(t, nil)
	s.createHuge("a")
	p := s.prepare("-T1", "a").start()
	s.awaitTemp()
	require.NoError(t, os.WriteFile(s.path("a"), []byte("newer"), 0o644))
	p.wait().exits(statusWarning, "a: changed while it was being read")
	require.NoError(t, os.Remove(s.path("a.aifv")))
	s.holds(files{"a": "newer"})
}

func TestOutputThatAppearsIsKept(t *testing.T) {
	s := newSandbox(t, nil)
	p := s.prepare("-o", "out")
	stdin := p.startOnPipe()
	s.awaitTemp()
	require.NoError(t, os.WriteFile(s.path("out"), []byte("newer"), 0o644))
	stdin.Close()
	p.wait().exits(statusError, "out: appeared while")
	s.holds(files{"out": "newer"})
}

func TestAttributes(t *testing.T) {
	s := newSandbox(t, source)
	accessed, modified := time.Unix(1e9, 123456000), time.Unix(1.1e9, 654321000)
	require.NoError(t, os.Chmod(s.path("a"), 0o457))
	require.NoError(t, os.Chtimes(s.path("a"), accessed, modified))
	if os.Geteuid() == 0 {
		require.NoError(t, os.Chown(s.path("a"), 1234, 5678))
	}
	var before, after unix.Stat_t
	require.NoError(t, unix.Stat(s.path("a"), &before))
	s.shell(`umask 077; "$0" a && "$0" -d a.aifv`).start().wait().succeeds()
	require.NoError(t, unix.Stat(s.path("a"), &after))
	assert.Equal(t, before.Mode, after.Mode)
	assert.Equal(t, before.Atim, after.Atim)
	assert.Equal(t, before.Mtim, after.Mtim)
	assert.Equal(t, before.Uid, after.Uid)
	assert.Equal(t, before.Gid, after.Gid)

	s.shell(`umask 027; "$0" -o b <a`).start().wait().succeeds()
	assert.Equal(t, fs.FileMode(0o640), s.stat("b").Mode())
}

const nobody = 65534

// runUnprivileged runs the command as a user whom permissions bind.
func (s sandbox) runUnprivileged(args ...string) *process {
	p := s.prepare(args...)
	if os.Geteuid() == 0 {
		require.NoError(s, os.Chmod(filepath.Dir(s.dir), 0o755))
		p.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	if err := p.Start(); err != nil {
		s.Skip("cannot run as another user:", err)
	}
	return p.wait()
}

func TestPermissions(t *testing.T) {
	s := newSandbox(t, files{"closed/a": plain, "closed/writable": "older", "blind/a": plain, "secret": plain})
	require.NoError(t, os.Chmod(s.path("closed/writable"), 0o666))
	for name, mode := range map[string]fs.FileMode{"closed": 0o555, "blind": 0o333, "secret": 0, ".": 0o777} {
		require.NoError(t, os.Chmod(s.path(name), mode))
	}
	s.runUnprivileged("closed/a").exits(statusError, "closed/a.aifv: permission denied (cannot create a file in directory closed/)")
	s.runUnprivileged("-fo", "closed/writable", "closed/a").exits(statusError, "in directory closed/")
	s.runUnprivileged("secret").exits(statusError, "secret: permission denied")
	s.runUnprivileged("-r", "blind").exits(statusError, "blind: permission denied")
	s.runUnprivileged("blind/a").succeeds()
	for _, name := range []string{"closed", "blind", "secret"} {
		require.NoError(t, os.Chmod(s.path(name), 0o755))
	}
	s.holds(files{"closed/a": plain, "closed/writable": "older", "blind/a.aifv": packed, "secret": plain})
}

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
	s.shell(`"$0" -fo link a >out`).start().wait().succeeds()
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

func TestDescriptorAsOutput(t *testing.T) {
	for script, want := range map[string]string{
		`"$0" -f -o /dev/fd/3 a 3>out`:                               packed,
		`"$0" -o /dev/fd/3 a 3>>out`:                                 "older" + packed,
		`"$0" -o /dev/fd/7 a 7>&1 | cat >out`:                        packed,
		`ln -s /dev/fd/3 x; ln -s x y; "$0" -fo y a 3>out && rm x y`: packed,
		`"$0" -c a | "$0" -do /dev/stderr 2>out`:                     plain,
	} {
		s := newSandbox(t, files{"a": plain, "out": "older"})
		s.shell(script).start().wait().succeeds()
		s.holds(files{"a": plain, "out": want})
	}

	s := newSandbox(t, source)
	s.shell(`"$0" -fo /dev/fd/3 a 3>>a`).start().wait().exits(statusError, "is the output too")
	for _, fd := range []string{"3", "4", "5", "6", "7", "99"} { // none is inherited, and some are the program's own
		s.run("-fo", "/dev/fd/"+fd, "a").exits(statusError, "/dev/fd/"+fd+": bad file descriptor")
	}
	s.holds(source)
}

func TestNoOneGainsAccess(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can give a file a group that its owner is not in")
	}
	for mode, want := range map[fs.FileMode]fs.FileMode{0o640: 0o600, 0o604: 0o600, 0o664: 0o644, 0o751: 0o711, 0o644: 0o644} {
		s := newSandbox(t, source)
		require.NoError(t, os.Chmod(s.dir, 0o777))
		require.NoError(t, os.Chown(s.path("a"), nobody, 5678))
		require.NoError(t, os.Chmod(s.path("a"), mode))
		s.runUnprivileged("a").succeeds()
		assert.Equal(t, want, s.stat("a.aifv").Mode(), mode)
	}
}

func TestRangeOfLivePipe(t *testing.T) {
	for _, threads := range []string{"-T1", "-T4"} {
		p := newSandbox(t, nil).prepare(threads, "--length", "10")
		stdin := p.startOnPipe()
		w := aifv.NewWriter(stdin)
		io.WriteString(w, plain)
		require.NoError(t, w.Flush())
		p.wait().succeeds().prints(plain[:10])
	}
}

func TestSpecialModes(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, os.Chmod(s.path("a"), 0o755|fs.ModeSetuid))
	s.run("-f", "a").exits(statusWarning, "set-user-ID")
	s.run("-o", "a.aifv", "a").succeeds()
	assert.Equal(t, fs.FileMode(0o755), s.stat("a.aifv").Mode())
	s.holds(both)
}

func TestFIFOAsInput(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, unix.Mkfifo(s.path("fifo"), 0o644))
	s.run("-f", "fifo").exits(statusWarning, "fifo: is not a directory or a regular file")
	s.run("-cr", ".").exits(statusWarning, "fifo: is not a directory or a regular file").prints(packed)
	s.shell(`cat a >fifo & "$0" -c fifo`).start().wait().succeeds().prints(packed)
}

func TestFIFOAndDeviceAsOutput(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, unix.Mkfifo(s.path("a.aifv"), 0o600))
	s.run("a").exits(statusWarning, "already exists")
	for _, args := range []string{"-o a.aifv a", "-f a"} {
		s.shell(`"$0" ` + args + ` & cat a.aifv; wait $!`).start().wait().succeeds().prints(packed)
	}
	s.shell(`cat a.aifv & "$0" -dfo a.aifv a`).start().wait().exits(statusError, "not in aifv format")
	assert.Equal(t, fs.ModeNamedPipe|0o600, s.stat("a.aifv").Mode())

	// Through a link, so that a fault cannot replace the machine's own device.
	require.NoError(t, os.Symlink(os.DevNull, s.path("null")))
	s.pipe(plain, "-o", "null").succeeds()
	s.holds(files{"a": plain, "a.aifv": "special", "null": "-> " + os.DevNull})
}

func TestClosedPipe(t *testing.T) {
	s := newSandbox(t, compressed)
	s.createHuge("endless")
	for _, args := range [][]string{{"-c", "endless", "missing"}, {"-dc", "a.aifv", "missing"}} {
		reader, writer, err := os.Pipe()
		require.NoError(t, err)
		reader.Close()
		p := s.prepare(args...)
		p.Stdout = writer
		p.start().wait().diesOf(unix.SIGPIPE)
		writer.Close()
	}
}

func TestNameTooLong(t *testing.T) {
	name := strings.Repeat("n", 255)
	runScenarios(t, []scenario{
		{args: name, before: files{name: plain}, status: statusError, message: "name too long to take the suffix"},
		{args: "-o " + name, stdin: plain, after: files{name: packed}},
	})
}

func TestTar(t *testing.T) {
	if version, _ := exec.Command("tar", "--version").Output(); !strings.Contains(string(version), "GNU tar") {
		t.Skip("no GNU tar")
	}
	for _, flags := range []string{"", " -9", " -T2 -B 4K --index"} {
		tree := files{"d/a": plain, "d/e/b": ""}
		s, archive := newSandbox(t, tree), filepath.Join(t.TempDir(), "d.tar.aifv")
		s.prepareOther("tar", "-I", "'"+program+"'"+flags, "-cf", archive, "d").start().wait().succeeds()
		s.run("-t", archive).succeeds()
		s = newSandbox(t, nil)
		s.prepareOther("tar", "-I", "'"+program+"'"+flags, "-xf", archive).start().wait().succeeds()
		s.holds(tree)
	}
}
