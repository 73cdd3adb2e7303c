//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

const pathSeparators = "/"

var fatalSignals = []os.Signal{unix.SIGINT, unix.SIGTERM, unix.SIGHUP, unix.SIGQUIT, unix.SIGXCPU}

// dieOf ends the program by the signal itself, since a shell stops a loop only
// for a child that died of it. For the others, which Go's runtime would ignore
// or answer with a stack dump, it gives the status that a shell would show.
func dieOf(sig os.Signal) {
	number := sig.(unix.Signal)
	if number != unix.SIGQUIT && number != unix.SIGXCPU {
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

// attributes is what an output inherits from its source.
type attributes struct{ stat unix.Stat_t }

func readAttributes(file *os.File) (a attributes, err error) {
	err = unix.Fstat(int(file.Fd()), &a.stat)
	return a, err
}

func (a *attributes) links() uint64 { return uint64(a.stat.Nlink) }

// apply sets the times, mode and, as far as allowed, owner of file. The group
// comes before the mode, so that no other group is ever let in, and the user
// last, since only an owner may set the rest.
func (a *attributes) apply(file *os.File) error {
	times := []unix.Timespec{a.stat.Atim, a.stat.Mtim}
	timesErr := unix.UtimesNanoAt(unix.AT_FDCWD, file.Name(), times, unix.AT_SYMLINK_NOFOLLOW)
	file.Chown(-1, int(a.stat.Gid))
	err := file.Chmod(fs.FileMode(a.stat.Mode).Perm())
	file.Chown(int(a.stat.Uid), -1)
	if err != nil {
		return err
	}
	return timesErr
}

// newFileMode returns the mode that the umask leaves to a new file.
func newFileMode() fs.FileMode {
	mask := unix.Umask(0o077)
	unix.Umask(mask)
	return 0o666 &^ fs.FileMode(mask)
}

// renameFile moves a file within its directory. Unless replace is set, it fails
// with fs.ErrExist if the new name is taken.
func renameFile(from, to string, replace bool) error {
	if !replace {
		// A link tests and takes the name in one step.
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

// syncDirectory puts a directory's names on disk, where that can be asked for:
// the directory may be unreadable, or its file system may not offer it.
func syncDirectory(path string) error {
	dir, err := os.Open(path)
	if err == nil {
		defer dir.Close()
		err = dir.Sync()
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
