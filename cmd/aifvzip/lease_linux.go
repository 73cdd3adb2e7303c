package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// isOpenForWriting reports whether some program is known to have the file open or
// mapped for writing. Linux then refuses a read lease. It tells that only to the
// file's owner and to root.
func isOpenForWriting(path string) bool {
	file, err := openRegular(path, os.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
	if err != nil {
		return false
	}
	defer file.Close() // which ends the lease
	_, err = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK)
	return err == unix.EAGAIN && !needsServersLease(file)
}

// needsServersLease reports whether the file is on NFS or SMB. Those also refuse a
// lease whenever the server has not granted one, so a refusal tells nothing.
func needsServersLease(file *os.File) bool {
	var system unix.Statfs_t
	if unix.Fstatfs(int(file.Fd()), &system) != nil {
		return false
	}
	magic := uint32(system.Type)
	return magic == unix.NFS_SUPER_MAGIC || magic == unix.CIFS_SUPER_MAGIC || magic == unix.SMB2_SUPER_MAGIC
}
