//go:build unix

package main

import (
	"cmp"
	"io/fs"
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
	err := a.applyPermissions(file, now.Gid == a.stat.Gid)
	if now.Uid != a.stat.Uid {
		file.Chown(int(a.stat.Uid), -1)
	}
	return cmp.Or(err, timesErr)
}

// applyPermissions gives file the source's mode and ACL, less whatever would
// let in someone whom the source keeps out.
func (a *attributes) applyPermissions(file *os.File, sameGroup bool) error {
	mode := fs.FileMode(a.stat.Mode).Perm()
	ownerOnly := mode & 0o700
	switch {
	case a.aclErr != nil, a.acl != nil && !sameGroup:
		// With an ACL the mode does not tell who is kept out.
		return cmp.Or(file.Chmod(ownerOnly), a.aclErr)
	case !sameGroup:
		// Users move between the group and the others in both directions, so
		// each class gets only what both had.
		common := (mode >> 3) & mode & 0o7
		mode = ownerOnly | common<<3 | common
	}
	if err := writeACL(file, a.acl); err != nil {
		return cmp.Or(file.Chmod(ownerOnly), err)
	}
	return file.Chmod(mode)
}

// newFileMode returns the mode that the umask leaves to a new file.
func newFileMode() fs.FileMode {
	mask := unix.Umask(0o077)
	unix.Umask(mask)
	return 0o666 &^ fs.FileMode(mask)
}
