package main

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

const pathSeparators = `/\:`

var fatalSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

func dieOf(os.Signal) { os.Exit(statusError) }

// flushSignals gives a console event time to arrive. It comes on a thread of its
// own, and nothing tells whether one is on its way.
func flushSignals() { time.Sleep(50 * time.Millisecond) }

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

func copyUserAttributes(to, from *os.File) error { return nil }

// isOpenForWriting is false because the removal of such a file fails by itself,
// unless its writer has allowed that.
func isOpenForWriting(string) bool { return false }

// sameFile is os.SameFile, except that pipes and devices have no identity here.
// That function takes any two of them for the same.
func sameFile(a, b fs.FileInfo) bool {
	return b.Mode()&(fs.ModeNamedPipe|fs.ModeDevice) == 0 && os.SameFile(a, b)
}

// allowHoles marks a file as sparse, without which Windows fills the ranges that
// are skipped. A file system that refuses still reads them as zeros.
func allowHoles(file *os.File) {
	var returned uint32
	windows.DeviceIoControl(windows.Handle(file.Fd()), windows.FSCTL_SET_SPARSE, nil, 0, nil, 0, &returned, nil)
}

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
	if !replace {
		return windows.MoveFileEx(wideFrom, wideTo, windows.MOVEFILE_WRITE_THROUGH)
	}
	// Windows does not replace a file that has the read-only attribute.
	older, err := windows.GetFileAttributes(wideTo)
	readOnly := err == nil && older&windows.FILE_ATTRIBUTE_READONLY != 0
	if readOnly {
		windows.SetFileAttributes(wideTo, older&^windows.FILE_ATTRIBUTE_READONLY)
	}
	err = windows.MoveFileEx(wideFrom, wideTo, windows.MOVEFILE_WRITE_THROUGH|windows.MOVEFILE_REPLACE_EXISTING)
	if err != nil && readOnly {
		windows.SetFileAttributes(wideTo, older)
	}
	return err
}

// syncDirectory has nothing to do, because renameFile writes through.
func syncDirectory(string) error { return nil }
