package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// program is the path of the built command.
var program string

// testTimeout is how long anything may take before it counts as a hang.
const testTimeout = 30 * time.Second

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "aifvzip-test")
	if err == nil {
		defer os.RemoveAll(dir)
		err = os.Chmod(dir, 0o755) // some tests run it as another user
	}
	if err == nil {
		program = filepath.Join(dir, programName+".exe")
		build := exec.Command("go", "build", "-o", program, ".")
		build.Stderr = os.Stderr
		err = build.Run()
	}
	if err != nil {
		panic(fmt.Errorf("building the command: %w", err))
	}
	m.Run()
}

// files maps names, with slashes, to contents.
type files map[string]string

// A sandbox is a directory in which to run the command.
type sandbox struct {
	*testing.T
	dir string
}

func newSandbox(t *testing.T, contents files) sandbox {
	s := sandbox{t, t.TempDir()}
	s.write(contents)
	return s
}

func (s sandbox) write(contents files) {
	// A child that another test forks would hold a file open for writing until its
	// exec, and the command does not remove such a file.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	for name, data := range contents {
		require.NoError(s, os.MkdirAll(filepath.Dir(s.path(name)), 0o755))
		require.NoError(s, os.WriteFile(s.path(name), []byte(data), 0o644))
	}
}

func (s sandbox) path(name string) string { return filepath.Join(s.dir, name) }

func (s sandbox) open(name string, flag int) *os.File {
	s.Helper()
	file, err := os.OpenFile(s.path(name), flag, 0o644)
	require.NoError(s, err)
	s.Cleanup(func() { file.Close() })
	return file
}

func (s sandbox) stat(name string) fs.FileInfo {
	s.Helper()
	info, err := os.Lstat(s.path(name))
	require.NoError(s, err)
	return info
}

func (s sandbox) holds(want files) {
	s.Helper()
	require.Equal(s, want.abridged(), s.contents().abridged())
}

// contents returns everything in the sandbox but directories, hidden files
// included. A link stands as "-> target", and another special file as "special".
func (s sandbox) contents() files {
	s.Helper()
	got := files{}
	require.NoError(s, filepath.WalkDir(s.dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		name := filepath.ToSlash(path[len(s.dir)+1:])
		got[name] = "special"
		if entry.Type().IsRegular() {
			data, err := os.ReadFile(path)
			got[name] = string(data)
			return err
		}
		if target, err := os.Readlink(path); err == nil {
			got[name] = "-> " + target
		}
		return nil
	}))
	return got
}

func (f files) abridged() files {
	short := files{}
	for name, data := range f {
		short[name] = abridge(data)
	}
	return short
}

// abridge keeps long data from flooding a failure's message.
func abridge(data string) string {
	if len(data) <= 200 {
		return data
	}
	return fmt.Sprintf("%d bytes, SHA-256 %x", len(data), sha256.Sum256([]byte(data)))
}

// A process is a run of a program, whose output is collected unless redirected.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr bytes.Buffer
}

func (s sandbox) prepareOther(name string, args ...string) *process {
	ctx, cancel := context.WithTimeout(s.Context(), testTimeout)
	s.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, name, args...), t: s.T}
	p.Dir, p.Stdout, p.Stderr = s.dir, &p.stdout, &p.stderr
	return p
}

func (s sandbox) prepare(args ...string) *process { return s.prepareOther(program, args...) }

func (s sandbox) run(args ...string) *process { return s.prepare(args...).run() }

// pipe runs the command with a pipe as its standard input.
func (s sandbox) pipe(stdin string, args ...string) *process { return s.prepare(args...).pipe(stdin) }

func (p *process) run() *process { return p.start().wait() }

func (p *process) pipe(stdin string) *process {
	p.Stdin = strings.NewReader(stdin)
	return p.run()
}

func (p *process) start() *process {
	require.NoError(p.t, p.Start())
	return p
}

// startOnPipe starts p with a pipe as its input, and returns the writing end.
func (p *process) startOnPipe() io.WriteCloser {
	stdin, err := p.StdinPipe()
	require.NoError(p.t, err)
	p.start()
	return stdin
}

func (p *process) wait() *process {
	p.Wait()
	return p
}

// exits checks the status, and that standard error is one line with the
// message in it, or nothing if the message is empty.
func (p *process) exits(status int, message string) *process {
	p.t.Helper()
	stderr := p.stderr.String()
	require.Equal(p.t, status, p.ProcessState.ExitCode(), "%q: %s", p.Args, stderr)
	if message == "" {
		require.Empty(p.t, stderr, "%q", p.Args)
	} else {
		require.Contains(p.t, stderr, message, "%q", p.Args)
		require.Equal(p.t, 1, strings.Count(stderr, "\n"), "%q: %s", p.Args, stderr)
	}
	return p
}

func (p *process) succeeds() *process {
	p.t.Helper()
	return p.exits(statusOK, "")
}

func (p *process) prints(stdout string) {
	p.t.Helper()
	require.Equal(p.t, abridge(stdout), abridge(p.stdout.String()), "%q", p.Args)
}

// A scenario is one command line, split at spaces, and all that it must do.
type scenario struct {
	args    string
	before  files
	stdin   string
	after   files // nil if nothing may change
	stdout  string
	status  int
	message string
}

func runScenarios(t *testing.T, scenarios []scenario) {
	for _, sc := range scenarios {
		t.Run(sc.args, func(t *testing.T) {
			t.Parallel()
			s := newSandbox(t, sc.before)
			s.pipe(sc.stdin, strings.Fields(sc.args)...).exits(sc.status, sc.message).prints(sc.stdout)
			if sc.after == nil {
				sc.after = sc.before
			}
			s.holds(sc.after)
		})
	}
}
