package main

import "golang.org/x/sys/unix"

// isOpenForWriting reports whether some program is known to have the file open or
// mapped for writing. Linux then refuses a read lease. It tells that only to the
// file's owner and to root.
func isOpenForWriting(path string) bool {
	fd, err := unix.Open(path, unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer unix.Close(fd) // which ends the lease
	_, err = unix.FcntlInt(uintptr(fd), unix.F_SETLEASE, unix.F_RDLCK)
	return err == unix.EAGAIN && !needsServersLease(fd)
}

// needsServersLease reports whether the file is on NFS or SMB. Those also refuse a
// lease whenever the server has not granted one, so a refusal tells nothing.
func needsServersLease(fd int) bool {
	var system unix.Statfs_t
	if unix.Fstatfs(fd, &system) != nil {
		return false
	}
	magic := uint32(system.Type)
	return magic == unix.NFS_SUPER_MAGIC || magic == unix.CIFS_SUPER_MAGIC || magic == unix.SMB2_SUPER_MAGIC
}
