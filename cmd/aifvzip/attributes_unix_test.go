//go:build unix

package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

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
	s.shell(`umask 077; "$0" a && "$0" -d a.aifv`).run().succeeds()
	require.NoError(t, unix.Stat(s.path("a"), &after))
	assert.Equal(t, before.Mode, after.Mode)
	assert.Equal(t, before.Atim, after.Atim)
	assert.Equal(t, before.Mtim, after.Mtim)
	assert.Equal(t, before.Uid, after.Uid)
	assert.Equal(t, before.Gid, after.Gid)
}

func TestSpecialModes(t *testing.T) {
	s := newSandbox(t, source)
	require.NoError(t, os.Chmod(s.path("a"), 0o755|fs.ModeSetuid))
	s.run("-f", "a").exits(statusWarning, "set-user-ID")
	s.run("-o", "a.aifv", "a").succeeds()
	assert.Equal(t, fs.FileMode(0o755), s.stat("a.aifv").Mode())
	s.holds(both)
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
