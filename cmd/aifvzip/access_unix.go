//go:build unix

package main

import (
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// An access says who may use a file.
type access struct {
	mode  fs.FileMode
	group uint32
	acl   string // empty if the mode alone gives the permissions
}

// ownerOnly is the most that is assumed of a file whose access cannot be read.
var ownerOnly = access{mode: 0o700}

func (a *attributes) access() access {
	mode := fs.FileMode(a.stat.Mode).Perm()
	if a.aclErr != nil {
		mode &= ownerOnly.mode
	}
	return access{mode, a.stat.Gid, string(a.acl)}
}

// accessOf returns the access of the file that path leads to.
func accessOf(path string) access {
	file, err := openRegular(path, os.O_RDONLY|unix.O_NONBLOCK, 0)
	if err != nil {
		return ownerOnly
	}
	defer file.Close()
	a, err := readAttributes(file)
	if err != nil {
		return ownerOnly
	}
	return a.access()
}

// modeFor returns the widest mode with which a file that has the group and ACL of
// other lets in nobody whom a keeps out.
func (a access) modeFor(other access) fs.FileMode {
	switch {
	case a.group == other.group && a.acl == other.acl:
		return a.mode
	case a.acl != "":
		// With an ACL the mode does not tell who is kept out.
		return a.mode & 0o700
	}
	// Users move between the group and the others in both directions, so
	// each class gets only what both had.
	common := (a.mode >> 3) & a.mode & 0o7
	return a.mode&0o700 | common<<3 | common
}

// publish opens the private file t as far as a new file in its directory is
// open, but no further than any of limits, or than the file that it replaces.
func (t *tempFile) publish(limits []access) error {
	// Only a new file shows what the umask, a default ACL and the mount's options
	// leave to it. This one stays empty.
	probe, err := createTemp(t.path, nil, 0o666, t.signals)
	if err != nil {
		return err
	}
	defer probe.discard()
	a, err := readAttributes(probe.file)
	if err != nil {
		return err
	}
	fresh := a.access()
	mode := fresh.mode
	for _, limit := range limits {
		mode &= limit.modeFor(fresh)
	}
	if older, err := os.Stat(t.path); err == nil && older.Mode().IsRegular() {
		mode &= accessOf(t.path).modeFor(fresh)
	}
	return t.file.Chmod(mode)
}

// guardsData reports whether an input's permissions say who may read its data.
// Those of a terminal, a socket or a pipe without a name do not.
func (in *input) guardsData() bool {
	if in.info.Mode().Type() != fs.ModeNamedPipe {
		return in.info.Mode().Type() != fs.ModeSocket && !in.isTerminal()
	}
	// Pipes without a name lie on a device of their own.
	reader, writer, err := os.Pipe()
	if err != nil {
		return true
	}
	defer reader.Close()
	defer writer.Close()
	pipe, err := readAttributes(reader)
	return err != nil || pipe.stat.Dev != in.attributes.stat.Dev
}
