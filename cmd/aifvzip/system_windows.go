package main

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/windows"
)

const pathSeparators = `/\:`

var fatalSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

func dieOf(os.Signal) { os.Exit(statusError) }

// flushSignals can do nothing: a console event comes on a thread of its own.
func flushSignals() {}

func isBrokenPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

// inBackground is false because a console has no job control.
func inBackground(*os.File) bool { return false }

// isUnsupported reports whether err says that a file system lacks an operation.
func isUnsupported(err error) bool {
	return errors.Is(err, windows.ERROR_INVALID_FUNCTION) || errors.Is(err, errors.ErrUnsupported)
}

func openRegular(path string, flag int, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(path, flag, perm)
}

// openDescriptor returns nil, because no path names a descriptor.
func openDescriptor(string) (*os.File, error) { return nil, nil }

func startWriteback(*os.File) {}

func growPipe(*os.File) {}

// attributes is what an output inherits from its source.
type attributes struct {
	info windows.ByHandleFileInformation
}

func readAttributes(file *os.File) (a attributes, err error) {
	err = windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &a.info)
	return a, err
}

func (a *attributes) links() uint64 { return uint64(a.info.NumberOfLinks) }

// apply sets the times and the read-only attribute of file.
func (a *attributes) apply(file *os.File) error {
	err := windows.SetFileTime(windows.Handle(file.Fd()), &a.info.CreationTime, &a.info.LastAccessTime, &a.info.LastWriteTime)
	if err == nil && a.info.FileAttributes&windows.FILE_ATTRIBUTE_READONLY != 0 {
		err = file.Chmod(0o444)
	}
	return err
}

func newFileMode() fs.FileMode { return 0o666 }

// renameFile moves a file within its directory. Unless replace is set, it fails
// with fs.ErrExist if the new name is taken.
func renameFile(from, to string, replace bool) error {
	wideFrom, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	wideTo, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	flags := uint32(windows.MOVEFILE_WRITE_THROUGH)
	if replace {
		flags |= windows.MOVEFILE_REPLACE_EXISTING
	}
	return windows.MoveFileEx(wideFrom, wideTo, flags)
}

// syncDirectory has nothing to do, because renameFile writes through.
func syncDirectory(string) error { return nil }
