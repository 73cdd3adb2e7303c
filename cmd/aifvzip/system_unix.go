//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

const pathSeparators = "/"

// fatalSignals are those that end most programs when they are sent to a whole
// pipeline. Go's runtime would ignore some of them.
var fatalSignals = []os.Signal{
	unix.SIGINT, unix.SIGTERM, unix.SIGHUP, unix.SIGQUIT, unix.SIGABRT, unix.SIGXCPU, unix.SIGALRM, unix.SIGUSR1, unix.SIGUSR2,
}

// dieOf ends the program by the signal itself, since a shell stops a loop only
// for a child that died of it. For the others, which Go's runtime would ignore
// or answer with a stack dump, it gives the status that a shell would show.
func dieOf(sig os.Signal) {
	number := sig.(unix.Signal)
	if number == unix.SIGINT || number == unix.SIGTERM || number == unix.SIGHUP {
		signal.Reset(sig)
		unix.Kill(unix.Getpid(), number)
		time.Sleep(time.Second) // another thread may be the one to take it
	}
	os.Exit(128 + int(number))
}

// flushSignals returns once the signals sent so far have reached their
// channels. It sends a harmless one after them, which has a higher number than
// the usual fatal ones and so is delivered later.
func flushSignals() {
	marker := make(chan os.Signal, 1)
	signal.Notify(marker, unix.SIGWINCH)
	defer signal.Stop(marker)
	if unix.Kill(unix.Getpid(), unix.SIGWINCH) == nil {
		<-marker
	}
}

func isBrokenPipe(err error) bool { return errors.Is(err, unix.EPIPE) }

// inBackground reports whether another job has the use of the terminal.
func inBackground(terminal *os.File) bool {
	// The ioctl fills in 32 bits, which on a big-endian machine are the high
	// half of a 64-bit int.
	value, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	foreground := int(int32(value) | int32(int64(value)>>32))
	own, _ := unix.Getpgid(0)
	return err == nil && foreground != 0 && foreground != own
}

// isUnsupported reports whether err says that a file system lacks an operation.
func isUnsupported(err error) bool {
	return errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported)
}

// openRegular is os.OpenFile for a regular file. It saves the four system calls
// with which that offers every file to the network poller, a tenth of the time
// that a small file takes.
func openRegular(path string, flag int, perm fs.FileMode) (*os.File, error) {
	for {
		fd, err := unix.Open(path, flag|unix.O_CLOEXEC, uint32(perm))
		if err == nil {
			return os.NewFile(uintptr(fd), path), nil
		}
		if err != unix.EINTR {
			return nil, err
		}
	}
}

func sameFile(a, b fs.FileInfo) bool { return os.SameFile(a, b) }

// allowHoles has nothing to do, because any file may have holes.
func allowHoles(*os.File) {}

// descriptorDirectories hold a name for each open descriptor of the process.
var descriptorDirectories = []string{"/dev/fd", "/proc/self/fd"}

// openDescriptor returns a copy of the inherited descriptor that path names, as
// /dev/fd/3, /dev/stdout and links to them do. It returns nil for any other path.
func openDescriptor(path string) (*os.File, error) {
	const maxLinks = 40 // as in Linux
	for range maxLinks {
		dir := directoryOf(path)
		if fd, err := strconv.ParseUint(filepath.Base(path), 10, 31); err == nil && isDescriptorDirectory(dir) {
			// The descriptors that the program opened itself are close-on-exec.
			if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0); err != nil || flags&unix.FD_CLOEXEC != 0 {
				return nil, unix.EBADF
			}
			duplicate, err := unix.Dup(int(fd))
			if err != nil {
				return nil, err
			}
			return os.NewFile(uintptr(duplicate), path), nil
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) {
			path = dir + target
		}
	}
	return nil, nil
}

func isDescriptorDirectory(path string) bool {
	resolved, err := filepath.EvalSymlinks(path)
	return err == nil && slices.ContainsFunc(descriptorDirectories, func(dir string) bool {
		dir, err := filepath.EvalSymlinks(dir)
		return err == nil && dir == resolved
	})
}

// renameFile moves a file within its directory. Unless replace is set, it fails
// with fs.ErrExist if the new name is taken.
func renameFile(from, to string, replace bool) error {
	if !replace {
		if err := renameExclusive(from, to); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
		// A link also tests and takes the name in one step.
		if os.Link(from, to) == nil {
			return os.Remove(from)
		}
		// Not every file system has links.
		if _, err := os.Lstat(to); err == nil {
			return fs.ErrExist
		}
	}
	return os.Rename(from, to)
}

// syncDirectory puts a directory's names on disk. A directory that the user may
// write but not read cannot be synced, and that is not an error.
func syncDirectory(path string) error {
	dir, err := os.Open(path)
	if err == nil {
		defer dir.Close()
		err = syncFile(dir)
	}
	if errors.Is(err, fs.ErrPermission) {
		return nil
	}
	return err
}
