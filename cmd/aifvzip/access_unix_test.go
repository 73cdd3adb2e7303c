//go:build unix

package main

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOutputIsNoMoreOpenThanItsOrigins(t *testing.T) {
	lines := strings.Join(events(20), "\n")
	for script, want := range map[string]fs.FileMode{
		`cat a | "$0" -o out`:                                       0o644,
		`umask 0; cat a | "$0" -o out`:                              0o666,
		`cat a | "$0" -o out /dev/stdin`:                            0o644,
		`chmod 600 a; "$0" -o out <a`:                               0o600,
		`chmod 750 a; "$0" -o out <a`:                               0o640,
		`chmod 666 a; umask 077; "$0" -o out <a`:                    0o600,
		`chmod 600 a; "$0" a; "$0" -do out <a.aifv`:                 0o600,
		`chmod 600 a; "$0" a; "$0" --length 9 -o out <a.aifv`:       0o600,
		`mkfifo -m 600 fifo; cat a >fifo & "$0" -o out fifo`:        0o600,
		`:>out; chmod 600 out; cat a | "$0" -fo out`:                0o600,
		`:>out; chmod 666 out; cat a | "$0" -fo out`:                0o644,
		`chmod 600 b; ln -s b out; cat a | "$0" -fo out`:            0o600,
		`:>out; chmod 600 out; "$0" -fo out a`:                      0o644, // a named file gives its own mode
		`"$0" --train --lines -o out a b`:                           0o644,
		`chmod 640 a; chmod 604 b; "$0" --train --lines -o out a b`: 0o600,
		`chmod 600 b; "$0" --train --lines -o out a - <b`:           0o600,
		`:>out; chmod 640 out; "$0" --train --lines -fo out a`:      0o640,
		`chmod 666 a; umask 027; "$0" --train --lines -o out a`:     0o640,
	} {
		t.Run(script, func(t *testing.T) {
			t.Parallel()
			s := newSandbox(t, files{"a": lines, "b": lines})
			s.shell("umask 022; chmod 644 a b; " + script).run().succeeds()
			assert.Equal(t, want, s.stat("out").Mode())
			left, _ := fs.Glob(os.DirFS(s.dir), tempPattern)
			assert.Empty(t, left)
		})
	}
}

func TestAnotherGroupGainsNoAccess(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can give a file a group that its owner is not in")
	}
	s := newSandbox(t, source)
	require.NoError(t, os.Chown(s.path("a"), -1, 5678))
	s.shell(`umask 022; chmod 640 a; "$0" -o out <a`).run().succeeds()
	assert.Equal(t, fs.FileMode(0o600), s.stat("out").Mode())
}
