package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"
)

// An output is where the result for one input goes. Its errors carry its name.
type output struct {
	name string
	file *os.File
	// temp is nil for a stream: standard output, another descriptor, a device or
	// a FIFO. A stream is never replaced or removed, and keeps its attributes.
	temp   *tempFile
	holes  *holeWriter // nil unless runs of zeros are to be skipped
	used   bool        // Write has been called
	failed bool
}

func (out *output) Write(p []byte) (n int, err error) {
	if out.holes != nil {
		n, err = out.holes.Write(p)
	} else {
		n, err = out.file.Write(p)
	}
	out.used, out.failed = true, out.failed || err != nil
	return n, failure(out.name, err)
}

// finish completes the data. It closes a stream, except for standard output,
// which later inputs may need.
func (out *output) finish(sync syncPolicy) error {
	switch {
	case out.holes != nil:
		return failure(out.name, out.holes.finish())
	case out.temp == nil && out.file != os.Stdout:
		return out.closeStream(sync)
	}
	return nil
}

// closeStream closes a stream, and first syncs it if that is asked for and it is
// stored somewhere. NFS and disk quotas may report a failed write only now.
func (out *output) closeStream(sync syncPolicy) error {
	var syncErr error
	if sync == syncAlways {
		info, err := out.file.Stat()
		if err == nil && (info.Mode().IsRegular() || info.Mode().Type() == fs.ModeDevice) {
			err = syncFile(out.file)
		}
		syncErr = stepError("cannot sync", err)
	}
	return failure(out.name, cmp.Or(syncErr, stepError("cannot close", out.file.Close())))
}

// discard gives up an output that is not complete.
func (out *output) discard() {
	switch {
	case out.temp != nil:
		out.temp.discard()
	case out.file != os.Stdout:
		out.file.Close()
	}
}

var errOverwritesDictionary = errors.New("is the dictionary -- refused")

// openOutput returns the output for in, and refuses one that would do harm.
func (c *command) openOutput(in *input) (*output, error) {
	path := c.outputPath(in)
	switch {
	case path == "":
		return c.checkStream(in, c.standardOutput)
	case c.batch.creates(path):
		return nil, errCommitFirst
	case c.output != "":
		if file, err := openDescriptor(path); err != nil {
			return nil, failure(path, err)
		} else if file != nil {
			return c.checkStream(in, &output{name: path, file: file})
		}
	}

	older, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return c.openTemp(path, nil)
	case errors.Is(err, syscall.ENAMETOOLONG) && c.output == "":
		return nil, failure(in.name, errors.New("name too long to take the suffix (use -o or -S)"))
	case err != nil:
		return nil, failure(path, err)
	}
	return c.openExisting(in, path, older)
}

// openExisting is openOutput for a path that is taken by older.
func (c *command) openExisting(in *input, path string, older fs.FileInfo) (*output, error) {
	target, err := os.Stat(path)
	if err != nil {
		target = older // a dangling link
	}
	// A link is followed only if -o names it, as in -o /dev/disk/by-id/NAME, and
	// even then a link to a regular file is replaced.
	kind := older.Mode().Type()
	if c.output != "" {
		kind = target.Mode().Type()
	}
	replace := kind.IsRegular() || kind == fs.ModeSymlink
	switch {
	case in.is(target):
		return nil, failure(path, errors.New("is the input too -- refused"))
	case c.isDictionary(target):
		return nil, failure(path, errOverwritesDictionary)
	case kind.IsDir():
		return nil, failure(path, errors.New("is a directory"))
	case !c.batch.empty() && (!c.force || !older.Mode().IsRegular() || c.batch.changes(target)):
		// The prompt, or opening a FIFO, may wait for any length of time. A link may
		// be part of the path of a file in the batch.
		return nil, errCommitFirst
	}

	// A FIFO or character device that -o names holds nothing to lose.
	harmless := c.output != "" && kind&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0
	if !harmless && !c.force {
		if err := confirmOverwrite(path); err != nil {
			return nil, err
		}
	}
	if replace {
		if older.Mode().Type() == fs.ModeSymlink && in.path != "" {
			in.path = resolveDirectory(in.path) // as createTemp does for the output
		}
		return c.openTemp(path, older)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, failure(path, err)
	}
	return c.checkStream(in, &output{name: path, file: file})
}

// outputPath returns the name of in's output, or "" for standard output.
func (c *command) outputPath(in *input) string {
	switch {
	case !c.inPlace() || in.path == "":
		return c.output
	case c.mode == compressing:
		return in.path + c.suffix
	}
	stem, _ := c.trimSuffix(in.path)
	return stem
}

func (c *command) openTemp(path string, older fs.FileInfo) (*output, error) {
	temp, err := createTemp(path, older, 0o600, c.signals)
	if err != nil {
		return nil, failure(path, err)
	}
	out := &output{name: path, file: temp.file, temp: temp}
	if c.mode == decompressing {
		out.holes = &holeWriter{file: temp.file}
	}
	return out, nil
}

// checkStream returns out, unless in must not be written to it.
func (c *command) checkStream(in *input, out *output) (*output, error) {
	info, err := out.file.Stat()
	switch {
	case err != nil:
		err = failure(out.name, err)
	case in.is(info):
		err = failure(in.name, errors.New("is the output too -- refused"))
	case c.isDictionary(info):
		out.failed = true
		err = failure(out.name, errOverwritesDictionary)
	case c.mode == compressing && !c.force && isTerminal(out.file):
		out.failed = true // it is the same for every input
		err = errors.New("compressed data not written to a terminal (use -f to force it, or --help)")
	default:
		return out, nil
	}
	out.discard()
	return nil, err
}

// confirmOverwrite asks whether path may be replaced, if someone can answer.
func confirmOverwrite(path string) error {
	refusal := "already exists -- not overwritten (use -f to overwrite it)"
	if isTerminal(os.Stdin) && !inBackground(os.Stdin) {
		fmt.Fprintf(os.Stderr, "%s: %s already exists; overwrite (y or n)? ", programName, printable(path))
		if answer := strings.ToLower(strings.TrimSpace(readLine(os.Stdin))); answer == "y" || answer == "yes" {
			return nil
		}
		refusal = "not overwritten"
	}
	return &fileError{path, errors.New(refusal), statusWarning, quiet}
}

// readLine reads no further than the line's end: the rest may answer the next question.
func readLine(terminal *os.File) string {
	var line []byte
	for char := make([]byte, 1); ; line = append(line, char[0]) {
		if _, err := terminal.Read(char); err != nil {
			fmt.Fprintln(os.Stderr)
			return ""
		}
		if char[0] == '\n' {
			return string(line)
		}
	}
}
