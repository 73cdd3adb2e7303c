//go:build unix

package main

import (
	"cmp"
	"os"

	"golang.org/x/sys/unix"
)

// attributes is what an output inherits from its source.
type attributes struct {
	stat   unix.Stat_t
	acl    []byte // nil if the mode alone gives the permissions
	aclErr error  // from reading acl
}

func readAttributes(file *os.File) (a attributes, err error) {
	a.acl, a.aclErr = readACL(file)
	err = unix.Fstat(int(file.Fd()), &a.stat)
	return a, err
}

func (a *attributes) links() uint64 { return uint64(a.stat.Nlink) }

func (a *attributes) version() fileVersion {
	s := &a.stat
	return fileVersion{uint64(s.Dev), uint64(s.Ino), s.Size, s.Mtim.Nano(), s.Ctim.Nano()}
}

// readVersion returns the version of the file that path leads to.
func readVersion(path string) (fileVersion, error) {
	for {
		var a attributes
		if err := unix.Stat(path, &a.stat); err != unix.EINTR {
			return a.version(), err
		}
	}
}

// apply sets the times, permissions and, as far as allowed, group and owner of
// a private file. The group comes before the permissions, so that no other group
// ever has access. The owner comes last, since only an owner may set the rest.
func (a *attributes) apply(file *os.File) error {
	times := []unix.Timespec{a.stat.Atim, a.stat.Mtim}
	timesErr := unix.UtimesNanoAt(unix.AT_FDCWD, file.Name(), times, unix.AT_SYMLINK_NOFOLLOW)

	var now unix.Stat_t
	if err := unix.Fstat(int(file.Fd()), &now); err != nil {
		return err
	}
	if now.Gid != a.stat.Gid && file.Chown(-1, int(a.stat.Gid)) == nil {
		// Some file systems report success and change nothing.
		unix.Fstat(int(file.Fd()), &now)
	}
	err := a.applyPermissions(file, now.Gid)
	if now.Uid != a.stat.Uid {
		file.Chown(int(a.stat.Uid), -1)
	}
	return cmp.Or(err, timesErr)
}

// applyPermissions gives file, which has the given group, the source's mode and
// ACL, less whatever would let in someone whom the source keeps out.
func (a *attributes) applyPermissions(file *os.File, group uint32) error {
	source := a.access()
	if a.aclErr != nil || a.acl != nil && group != source.group {
		return cmp.Or(file.Chmod(source.mode&ownerOnly.mode), a.aclErr)
	}
	if err := writeACL(file, a.acl); err != nil {
		return cmp.Or(file.Chmod(source.mode&ownerOnly.mode), err)
	}
	return file.Chmod(source.modeFor(access{group: group, acl: source.acl}))
}
