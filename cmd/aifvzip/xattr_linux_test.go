package main

import (
	"encoding/binary"
	"io/fs"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// readerACL lets the owner read and write, and one more user read. The group
// may do nothing, although the mode, 640, shows the mask in its place. The
// layout is that of linux/posix_acl_xattr.h.
func readerACL() []byte {
	const version, owner, user, group, mask, other, noID = 2, 0x01, 0x02, 0x04, 0x10, 0x20, 1<<32 - 1
	acl := binary.LittleEndian.AppendUint32(nil, version)
	for _, entry := range [][3]uint32{{owner, 6, noID}, {user, 4, 1234}, {group, 0, noID}, {mask, 4, noID}, {other, 0, noID}} {
		acl = binary.LittleEndian.AppendUint32(acl, entry[0]|entry[1]<<16)
		acl = binary.LittleEndian.AppendUint32(acl, entry[2])
	}
	return acl
}

func TestACLs(t *testing.T) {
	s := newSandbox(t, files{"a": plain, "d/a": plain})
	aclOf := func(name string) []byte {
		acl, err := readACL(s.open(name, os.O_RDONLY))
		require.NoError(t, err)
		return acl
	}
	if err := unix.Setxattr(s.path("a"), aclAttribute, readerACL(), 0); err != nil {
		t.Skip("the file system has no ACLs:", err)
	}
	require.NoError(t, unix.Setxattr(s.path("d"), "system.posix_acl_default", readerACL(), 0))
	require.NoError(t, os.Chmod(s.path("d/a"), 0o640))

	s.run("-k", "a", "d/a").succeeds()
	assert.Equal(t, readerACL(), aclOf("a.aifv"))
	assert.Nil(t, aclOf("d/a.aifv"), "the directory's ACL would let user 1234 read")
	assert.Equal(t, fs.FileMode(0o640), s.stat("d/a.aifv").Mode())

	p, _ := s.trace("-e inject=fsetxattr:error=EOPNOTSUPP", "-o elsewhere a")
	p.exits(statusWarning, "elsewhere: mode or times not set")
	assert.Equal(t, fs.FileMode(0o600), s.stat("elsewhere").Mode())
}

func TestACLsBoundOutputFromStandardInput(t *testing.T) {
	s := newSandbox(t, files{"shared": plain, "group": plain, "d/a": plain})
	if err := unix.Setxattr(s.path("shared"), aclAttribute, readerACL(), 0); err != nil {
		t.Skip("the file system has no ACLs:", err)
	}
	require.NoError(t, unix.Setxattr(s.path("d"), "system.posix_acl_default", readerACL(), 0))
	require.NoError(t, os.Chmod(s.path("group"), 0o640))
	s.shell(`umask 022; "$0" -o a <shared && "$0" -o d/b <group && echo | "$0" -o d/c && echo | "$0" -fo d/c &&
		umask 077 && echo | "$0" -o d/d`).run().succeeds()
	assert.Equal(t, fs.FileMode(0o600), s.stat("a").Mode(), "the source keeps its group out")
	assert.Equal(t, fs.FileMode(0o600), s.stat("d/b").Mode(), "the source keeps user 1234 out")
	assert.Equal(t, fs.FileMode(0o640), s.stat("d/c").Mode(), "the directory keeps others out")
	assert.Equal(t, fs.FileMode(0o640), s.stat("d/d").Mode(), "a default ACL outranks the umask")
}

func TestUserAttributes(t *testing.T) {
	s := newSandbox(t, source)
	attributes := map[string]string{"user.origin": "a\x00b", "user.empty": ""}
	for name, value := range attributes {
		if err := unix.Setxattr(s.path("a"), name, []byte(value), 0); err != nil {
			t.Skip("the file system has no extended attributes:", err)
		}
	}
	require.NoError(t, os.Chmod(s.path("a"), 0o444))
	require.NoError(t, os.Chmod(s.dir, 0o777))
	s.runUnprivileged("a").succeeds()
	s.runUnprivileged("-d", "a.aifv").succeeds()
	for name, want := range attributes {
		value := make([]byte, 16)
		n, err := unix.Getxattr(s.path("a"), name, value)
		require.NoError(t, err, name)
		assert.Equal(t, want, string(value[:n]))
	}

	p, _ := s.trace("-e inject=fsetxattr:error=ENOSPC", "a")
	p.exits(statusWarning, "a: extended attributes not copied: no space left on device -- kept")
	s.holds(both)
}
