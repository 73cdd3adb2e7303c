//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each line is typed into a real shell, with a Tab at its end. The commands are
// stand-ins that print the arguments that the shell made of it.
func TestCompletionInRealShells(t *testing.T) {
	lines := []struct{ typed, want string }{
		{"aifvzip --rsy", "--rsyncable"},
		{"aifvzip -k --no-m", "-k|--no-matches"},
		{"aifvzip --completion z", "--completion|zsh"},
		{"aifvzip --completion=f", "--completion=fish"},
		{"aifvzip -T no", "-T|no"},
		{"aifvzip -kT no", "-kT|no"},
		{"aifvzip no", "notes of today"},
		{"aifvzip -d -o no", "-d|-o|notes of today"},
		{"aifvzip -d --output=no", "-d|--output=notes of today"},
		{"aifvzip -tD no", "-tD|notes of today"},
		{"aifvzip -kd my", "-kd|my log.aifv"},
		{`aifvzip --list my\ l`, "--list|my log.aifv"},
		{"aifvcat my", "my log.aifv"},
		{"aifvzip -d no", "-d|notes of today"},
		{"aifvzip -d su\t", "-d|sub/a.aifv"},
	}
	for _, c := range []struct{ name, shell, flags, setup string }{
		{"bash", "bash", "--norc", "source ./script"},
		{"zsh sourced", "zsh", "-f", "autoload compinit; compinit -uD; source ./script"},
		{"zsh in fpath", "zsh", "-f", "mv script bin/_aifvzip; fpath=($PWD/bin $fpath); autoload compinit; compinit -uD"},
		{"fish", "fish", "-N", "source ./script"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, err := exec.LookPath(c.shell); err != nil {
				t.Skip(err)
			}
			t.Parallel()
			const standIn = "#!/bin/sh\nIFS='|'; echo \"$*\" >>args\n"
			s := newSandbox(t, files{
				"script":      newSandbox(t, nil).run("--completion", c.shell).succeeds().stdout.String(),
				"bin/aifvzip": standIn, "bin/aifvcat": standIn,
				"notes of today": "", "my log": "", "my log.aifv": "", "sub/a.aifv": "", "sub/b": "",
			})
			p := s.prepareOther(c.shell, c.flags, "-i")
			term := newTerminal(p, 200)
			p.Stdin, p.Stdout = term.tty, term.tty
			p.Env = []string{"TERM=dumb", "HOME=" + t.TempDir(), "PATH=" + s.path("bin") + ":" + os.Getenv("PATH")}
			p.start()
			// enter waits for the command to end, since typing ahead is not reliable.
			count := 0
			enter := func(line string) {
				count++
				_, err := io.WriteString(term.keyboard, fmt.Sprintf("%s; echo done''-%d.\r", line, count))
				require.NoError(t, err)
				term.await(fmt.Sprintf("done-%d.", count))
			}
			enter("chmod +x bin/*; " + c.setup)
			var want strings.Builder
			for _, line := range lines {
				enter(line.typed + "\t")
				want.WriteString(line.want + "\n")
			}
			p.Process.Kill()
			p.wait()
			assert.Equal(t, want.String(), readText(t, s.path("args")), term.transcript())
		})
	}
}
