package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// visit processes an operand, or with -r something found under one. An error
// with one file does not stop the others, unless they share a broken output.
func (c *command) visit(path string, found bool) {
	if c.standardOutput.failed {
		return
	}
	err := c.visitPath(path, found)
	if err != nil && !c.batch.empty() && !c.isSilent(err) {
		// The batch may be the cause: it holds descriptors, disk space, and
		// outputs that have no name yet. Trying again is safe, because an input
		// that meets a batch is a regular file and its output a temporary file.
		c.commit()
		err = c.visitPath(path, found)
	}
	c.report(err)
}

func (c *command) visitPath(path string, found bool) error {
	if path == stdio {
		if !c.batch.empty() {
			return errCommitFirst
		}
		in, err := newInput(os.Stdin, "stdin", "")
		if err != nil {
			return err
		}
		return c.process(in)
	}

	path, info, err := c.locate(path)
	if err != nil {
		return failure(path, err)
	}
	isLink := info.Mode()&fs.ModeSymlink != 0
	if isLink {
		if c.inPlace() && !c.force {
			return failure(path, errors.New("is a symbolic link -- ignored (use -f to follow it)"))
		}
		if info, err = os.Stat(path); err != nil {
			return failure(path, err)
		}
	}
	switch {
	case c.batch.changes(info):
		return errCommitFirst
	case !c.batch.empty() && info.Size() >= maxBatchBytes: // it may take long, and need the disk space
		return errCommitFirst
	case info.IsDir() && !c.recursive:
		return warning(path, "is a directory -- ignored (use -r to enter it)")
	case info.IsDir() && isLink && found:
		return warning(path, "is a symbolic link to a directory -- ignored")
	case info.IsDir():
		return c.visitDirectory(path)
	case !info.Mode().IsRegular() && (c.inPlace() || found):
		return warning(path, "is not a directory or a regular file -- ignored")
	}
	if err := c.checkSuffix(path); err != nil {
		return err
	}

	in, err := openInput(path, info)
	if err != nil {
		return err
	}
	defer in.file.Close()
	if c.inPlace() {
		if err := c.checkReplaceable(in); err != nil {
			return err
		}
	}
	return c.process(in)
}

// locate finds the file that path means: as with gzip, the suffix of a
// compressed file may be left off. It does not follow a symbolic link.
func (c *command) locate(path string) (string, fs.FileInfo, error) {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) && c.mode != compressing && path != "" {
		for _, suffix := range []string{c.suffix, defaultSuffix} {
			if info, err := os.Lstat(path + suffix); err == nil {
				return path + suffix, info, nil
			}
		}
	}
	return path, info, err
}

// visitDirectory reads all the names first, so that it never meets its own output.
func (c *command) visitDirectory(path string) error {
	entries, err := os.ReadDir(path)
	if err != nil && !c.batch.empty() {
		return errCommitFirst
	}
	prefix := path
	if !os.IsPathSeparator(path[len(path)-1]) {
		// Not filepath.Join, which would resolve link/.. to the wrong place.
		prefix += string(os.PathSeparator)
	}
	for _, entry := range entries {
		c.visit(prefix+entry.Name(), true)
	}
	if err != nil {
		c.commit() // so that visit does not go through the entries again
	}
	return failure(path, err)
}

// checkSuffix skips a file whose name shows that it is not for this mode. When
// that is printed, and when it counts as a warning, are as in gzip.
func (c *command) checkSuffix(path string) error {
	stem, compressed := c.trimSuffix(path)
	skip := &fileError{name: path, status: statusOK, shown: normal}
	if c.recursive {
		skip.shown = verbose
	}
	switch {
	case c.mode == compressing:
		if compressed && c.inPlace() && !c.force {
			skip.cause = fmt.Errorf("already has the %s suffix -- unchanged", printable(path[len(stem):]))
			return skip
		}
	case !compressed && (c.inPlace() || c.recursive && c.mode >= verifying):
		skip.cause = errors.New("unknown suffix -- ignored")
		if c.verbosity >= skip.shown {
			skip.status = statusWarning
			if f, ok := detectForeignFile(path); ok {
				skip.cause = fmt.Errorf("unknown suffix -- ignored; it %w", f.err())
			}
		}
		return skip
	}
	return nil
}

// checkReplaceable skips a file that a round trip would not put back as it was.
func (c *command) checkReplaceable(in *input) error {
	switch mode := in.info.Mode(); {
	case c.isDictionary(in.info):
		return warning(in.name, "is the dictionary -- ignored")
	case mode&(fs.ModeSetuid|fs.ModeSetgid) != 0:
		return warning(in.name, "is set-user-ID or set-group-ID -- ignored")
	case c.force:
		return nil
	case mode&fs.ModeSticky != 0:
		return warning(in.name, "has the sticky bit set -- ignored (use -f to go ahead)")
	case in.attributes.links() > 1:
		return warning(in.name, "has other hard links -- ignored (use -f to go ahead)")
	}
	return nil
}
