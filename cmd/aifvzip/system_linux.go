package main

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback starts writing a file to disk and does not wait. It is only a
// hint: a failure shows in the sync that follows.
func startWriteback(file *os.File) {
	unix.SyncFileRange(int(file.Fd()), 0, 0, unix.SYNC_FILE_RANGE_WRITE)
}

// growPipe asks for the largest pipe buffer that any user may have by default.
// The programs at its ends then wake each other less often than with the usual
// 64 KiB. If the request fails, only speed is lost.
func growPipe(pipe *os.File) {
	const size = 1 << 20
	if now, err := unix.FcntlInt(pipe.Fd(), unix.F_GETPIPE_SZ, 0); err == nil && now < size {
		unix.FcntlInt(pipe.Fd(), unix.F_SETPIPE_SZ, size)
	}
}

// renameExclusive renames a file unless the new name is taken. Not every file
// system supports it.
func renameExclusive(from, to string) error {
	return unix.Renameat2(unix.AT_FDCWD, from, unix.AT_FDCWD, to, unix.RENAME_NOREPLACE)
}

// aclAttribute is the extended attribute that holds a file's POSIX ACL.
const aclAttribute = "system.posix_acl_access"

// readACL returns a file's ACL, or nil if it has none.
func readACL(file *os.File) ([]byte, error) {
	size, err := unix.Fgetxattr(int(file.Fd()), aclAttribute, nil)
	if err != nil {
		return nil, ignoreNoACL(err)
	}
	acl := make([]byte, size)
	if size, err = unix.Fgetxattr(int(file.Fd()), aclAttribute, acl); err != nil {
		return nil, err
	}
	return acl[:min(size, len(acl))], nil
}

// writeACL sets a file's ACL. A nil acl removes the one that a new file gets
// from its directory.
func writeACL(file *os.File, acl []byte) error {
	if acl != nil {
		return unix.Fsetxattr(int(file.Fd()), aclAttribute, acl, 0)
	}
	if inherited, err := readACL(file); inherited == nil {
		return err
	}
	return unix.Fremovexattr(int(file.Fd()), aclAttribute)
}

func ignoreNoACL(err error) error {
	if errors.Is(err, unix.ENODATA) || isUnsupported(err) {
		return nil
	}
	return err
}
