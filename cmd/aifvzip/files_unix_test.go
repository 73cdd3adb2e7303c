//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

func TestFullDisk(t *testing.T) {
	s := newSandbox(t, both)
	s.shell(`ulimit -f 2; exec "$0" -f a`).run().exits(statusError, "a.aifv: file too large")
	s.shell(`ulimit -f 2; exec "$0" -df a.aifv`).run().exits(statusError, "a: file too large")
	s.holds(both)

	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	for _, args := range []string{"-c a a", "-dc a.aifv a.aifv", "-l a.aifv", "-l --json a.aifv", "--help"} {
		s.shell(`exec "$0" >/dev/full `+args).run().exits(statusError, "stdout: no space left")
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

func TestSourceRewrittenWithItsOldSizeAndTimeIsKept(t *testing.T) {
	s := newSandbox(t, files{"a": "older"})
	info := s.stat("a")
	in, err := openInput(s.path("a"), info)
	require.NoError(t, err)
	defer in.file.Close()
	// The file system's clock may take a while to tick.
	require.Eventually(t, func() bool {
		return os.WriteFile(s.path("a"), []byte("newer"), 0o644) == nil && s.stat("a").ModTime().After(info.ModTime())
	}, testTimeout, time.Millisecond)
	require.NoError(t, os.Chtimes(s.path("a"), time.Time{}, info.ModTime()))
	require.ErrorContains(t, in.remove(), "changed while it was being read")
	s.holds(files{"a": "newer"})
}

func TestOtherNames(t *testing.T) {
	links := newSandbox(t, nil)
	for _, name := range []string{"aifvcat", "UNAIFVZIP.exe", "aifvcat-2"} {
		require.NoError(t, os.Symlink(program, links.path(name)))
	}
	s := newSandbox(t, compressed)
	s.prepareOther(links.path("aifvcat")).pipe(packed).succeeds().prints(plain)
	s.prepareOther(links.path("aifvcat"), "a.aifv").run().succeeds().prints(plain)
	s.prepareOther(links.path("aifvcat-2")).pipe(plain).succeeds().prints(packed)
	s.prepareOther(links.path("UNAIFVZIP.exe"), "-t", "a.aifv").run().succeeds()
	s.holds(compressed)
	s.prepareOther(links.path("UNAIFVZIP.exe"), "a.aifv").run().succeeds()
	s.holds(source)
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
		s.prepareOther("tar", "-I", "'"+program+"'"+flags, "-cf", archive, "d").run().succeeds()
		s.run("-t", archive).succeeds()
		s = newSandbox(t, nil)
		s.prepareOther("tar", "-I", "'"+program+"'"+flags, "-xf", archive).run().succeeds()
		s.holds(tree)
	}
}
