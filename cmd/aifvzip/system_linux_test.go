package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/aifvzip/aifvzip/aifv"
)

// trace runs the command under strace with the given options, and returns the
// finished process and the calls that it made.
func (s sandbox) trace(straceArgs, args string) (*process, string) {
	s.Helper()
	p, calls := s.prepareTrace(straceArgs, args)
	return p.run(), calls()
}

// prepareTrace is trace for a process that is yet to be run. calls returns those
// made so far.
func (s sandbox) prepareTrace(straceArgs, args string) (p *process, calls func() string) {
	s.Helper()
	if err := exec.Command("strace", "-e", "trace=none", "true").Run(); err != nil {
		s.Skip("no working strace:", err)
	}
	log := filepath.Join(s.TempDir(), "log")
	words := append([]string{"-fqqy", "-o", log}, strings.Fields(straceArgs)...)
	return s.prepareOther("strace", append(append(words, program), strings.Fields(args)...)...), func() string {
		calls, err := os.ReadFile(log)
		require.NoError(s, err)
		return string(calls)
	}
}

func TestLateErrorOfAStream(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, both)
	for _, c := range []struct{ call, args, message string }{
		{"close", "-c a a", "stdout: cannot close"},
		{"close", "-dc a.aifv", "stdout: cannot close"},
		{"close", "-l a.aifv", "stdout: cannot close"},
		{"close", "--help", "stdout: cannot close"},
		{"close", "-o /dev/fd/3 a", "/dev/fd/3: cannot close"},
		{"close", "-t a.aifv", ""},
		{"fsync", "--synchronous -c a a", "stdout: cannot sync"},
		{"fsync", "--synchronous -o /dev/fd/3 a", "/dev/fd/3: cannot sync"},
		{"fsync", "-c a", ""},
	} {
		out := s.open("out", os.O_WRONLY|os.O_CREATE)
		p, _ := s.prepareTrace(fmt.Sprintf("-P %s -e inject=%s:error=EDQUOT", out.Name(), c.call), c.args)
		p.Stdout, p.ExtraFiles = out, []*os.File{out}
		if p.run(); c.message == "" {
			p.succeeds()
		} else {
			p.exits(statusError, c.message+": disk quota exceeded")
		}
	}
}

func TestSyncedAndNamedBeforeRemoval(t *testing.T) {
	before, after := numbered(3, "d", "d/e")
	s := newSandbox(t, before)
	p, calls := s.trace("-e trace=/fsync|link|rename", "-r d")
	p.succeeds()
	s.holds(after)

	// A letter stands for each call: sync a file, name it, sync a directory, remove a source.
	var steps string
	patterns := map[string]string{"S": `fsync\(.*\.tmp>`, "N": `(rename|\blink)\w*\(.*\.aifv"`, "D": `fsync\(.*/[de]>`, "R": `unlink\w*\(.*/00\d"`}
	for line := range strings.Lines(calls) {
		for letter, pattern := range patterns {
			if regexp.MustCompile(pattern).MatchString(line) {
				steps += letter
			}
		}
	}
	// A slow machine may reach a batch's age limit, and so make several.
	require.Regexp(t, `^(S+N+D+R+)+$`, steps, calls)
	for batch := range strings.SplitSeq(strings.ReplaceAll(steps, "RS", "R S"), " ") {
		assert.Equal(t, strings.Count(batch, "R"), strings.Count(batch, "S"), steps)
	}
}

func TestWhatIsSynced(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]int{
		"a": 2, "-k a": 0, "-o b a": 0, "-fo older a": 2, "--synchronous -c a": 0, // a pipe
		"--no-sync a": 0, "--no-sync -fo older a": 0, "--no-sync --synchronous -k a": 2,
	} {
		p, calls := newSandbox(t, files{"a": plain, "older": ""}).trace("-e trace=/sync", args)
		p.succeeds()
		assert.Equal(t, want, strings.Count(calls, "fsync("), args)
	}
}

func TestFileSystemThatLacksAnOperation(t *testing.T) {
	t.Parallel()
	for _, injection := range []string{
		"/sync:error=EINVAL", "/sync:error=ENOSYS", "/sync:error=EOPNOTSUPP", "/xattr:error=EOPNOTSUPP",
		"renameat2:error=EINVAL:when=1", "renameat2,linkat:error=EPERM:when=1",
	} {
		s := newSandbox(t, source)
		p, calls := s.trace("-e inject="+injection, "a")
		p.succeeds()
		require.Contains(t, calls, "(INJECTED)", injection)
		s.holds(compressed)
	}
}

func TestFailedStepKeepsTheSources(t *testing.T) {
	t.Parallel()
	before, after := numbered(3, "d", "e")
	before["d/001.aifv"] = "older"
	for injection, message := range map[string]string{
		"fsync:error=EIO":          ".aifv: cannot sync: input/output error",
		"fsync:error=ENOSPC":       ".aifv: cannot sync: no space left",
		"/^rename|^link:error=EIO": ".aifv: cannot rename the temporary file: input/output error",
	} {
		s := newSandbox(t, before)
		p, _ := s.trace("-e inject="+injection, "-rf d e")
		assert.Equal(t, statusError, p.ProcessState.ExitCode())
		assert.Equal(t, 6+1, strings.Count(p.stderr.String(), message), p.stderr.String())
		s.holds(before)
	}

	// One directory cannot be synced: its sources stay, beside their outputs.
	delete(before, "d/001.aifv")
	s := newSandbox(t, before)
	p, _ := s.trace("-e inject=fsync:error=EIO -P "+s.path("d"), "-r d e")
	assert.Equal(t, statusError, p.ProcessState.ExitCode())
	assert.Equal(t, 3, strings.Count(p.stderr.String(), "cannot sync its directory: input/output error"))
	want, _ := numbered(3, "d")
	maps.Copy(want, after)
	s.holds(want)
}

// strace sends the signal as the command enters a system call of each step.
func TestSignalAtEachStepOfABatch(t *testing.T) {
	t.Parallel()
	before, after := numbered(4, "d")
	for _, signal := range []string{"TERM", "KILL"} {
		for _, call := range []string{"fchmod:when=3", "fsync", "renameat2:when=2", "unlinkat:when=2"} {
			s := newSandbox(t, before)
			// So short a run could finish before the program has handled the signal, so its exit is held back.
			_, calls := s.trace(fmt.Sprintf("-e inject=%s:signal=%s -e inject=exit_group:delay_enter=250000", call, signal), "-r d")
			// strace counts calls for each thread, so it may never reach a "when".
			if !strings.Contains(call, ":when=") {
				require.Contains(t, calls, "+++ killed by SIG"+signal)
			}
			left := s.contents()
			for name, data := range before {
				source, output := left[name] == data, left[name+".aifv"] == after[name+".aifv"]
				require.True(t, source || output, "%s is lost:\n%s", name, calls)
			}
			if signal == "TERM" {
				require.Len(t, left, len(before), "a source or its output, and nothing else")
			}
		}
	}
}

func TestFewFileDescriptors(t *testing.T) {
	before, after := numbered(30, "d", "d/e")
	s := newSandbox(t, before)
	s.shell(`ulimit -n 16; exec "$0" -r d`).run().succeeds()
	s.holds(after)
}

func (s sandbox) awaitRemoval(name string) {
	s.Helper()
	require.Eventually(s, func() bool {
		_, err := os.Lstat(s.path(name))
		return err != nil
	}, testTimeout, time.Millisecond)
}

func TestBatchIsCommittedBeforeWaiting(t *testing.T) {
	s := newSandbox(t, source)
	p := s.prepare("a", "-")
	stdin := p.startOnPipe()
	s.awaitRemoval("a")
	stdin.Close()
	p.wait().succeeds()
	s.holds(compressed)

	s = newSandbox(t, source)
	s.createHuge("huge")
	p = s.prepare("-T1", "a", "huge").start()
	s.awaitRemoval("a")
	require.NoError(t, p.Process.Signal(unix.SIGTERM))
	p.wait().diesOf(unix.SIGTERM)
	require.NoError(t, os.Remove(s.path("huge")))
	s.holds(compressed)
}

func TestClosedStderrLeavesNoTemporaryFile(t *testing.T) {
	s := newSandbox(t, files{"a": plain, "b": plain})
	p := s.prepare("a", "missing", "b")
	p.Stderr = closedPipe(t)
	p.run().diesOf(unix.SIGPIPE)
	s.holds(files{"a.aifv": packed, "b": plain})
}

func TestZerosBecomeHoles(t *testing.T) {
	zeros := strings.Repeat("\x00", 2<<20+1)
	data := zeros + plain + zeros + plain + zeros
	for _, blockSize := range []int{5000, 4 << 20} {
		s := newSandbox(t, files{"a.aifv": pack(data, &aifv.WriterOptions{BlockSize: blockSize, Level: 1})})
		allocated := func(name string) int64 { return s.stat(name).Sys().(*syscall.Stat_t).Blocks * 512 }
		if s.createHuge("probe"); allocated("probe") > 1<<20 {
			t.Skip("the file system has no holes")
		}
		require.NoError(t, os.Remove(s.path("probe")))
		modified := s.stat("a.aifv").ModTime()
		s.run("-d", "a.aifv").succeeds()
		assert.Less(t, allocated("a"), int64(len(data)/10))
		assert.Equal(t, modified, s.stat("a").ModTime())
		s.holds(files{"a": data})
	}
}

// Linux gives all the pipes of a user one allowance.
func TestPipesKeepTheirSize(t *testing.T) {
	p, calls := newSandbox(t, nil).prepareTrace("-e trace=/fcntl", "-dT2")
	p.pipe(packed).succeeds().prints(plain)
	assert.NotContains(t, calls(), "F_SETPIPE_SZ")
}

func TestSalvageKeepsWhatPrecedesAFailedRead(t *testing.T) {
	s := newSandbox(t, files{"a.aifv": strings.Repeat(smallBlocks, 100)})
	// strace counts calls for each thread, and the file takes hundreds.
	p, _ := s.trace("-e inject=read:error=EIO:when=8 -P "+s.path("a.aifv"), "-T1 --salvage a.aifv")
	p.exits(statusError, "a.aifv: input/output error")
	recovered := s.contents()["a"]
	assert.NotEmpty(t, recovered)
	assert.True(t, strings.HasPrefix(strings.Repeat(plain, 100), recovered))
}
