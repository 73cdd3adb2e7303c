package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback starts writing a file to disk and does not wait. It is only a
// hint: a failure shows in the sync that follows.
func startWriteback(file *os.File) {
	unix.SyncFileRange(int(file.Fd()), 0, 0, unix.SYNC_FILE_RANGE_WRITE)
}

// renameExclusive renames a file unless the new name is taken. Not every file
// system supports it.
func renameExclusive(from, to string) error {
	return unix.Renameat2(unix.AT_FDCWD, from, unix.AT_FDCWD, to, unix.RENAME_NOREPLACE)
}
