package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"
)

// A namedWriter is a file to write to, which names itself in its errors.
type namedWriter struct {
	name   string
	file   *os.File
	failed bool
}

func (s *namedWriter) Write(p []byte) (int, error) {
	n, err := s.file.Write(p)
	if err != nil {
		s.failed = true
	}
	return n, failure(s.name, err)
}

// An output is where the result for one input goes.
type output struct {
	*namedWriter
	// temp is nil for a stream: standard output, a device or a FIFO, which is
	// only ever written to.
	temp *tempFile
	// opened tells a stream that the program opened from one that it was handed.
	opened bool
}

// openOutput returns the output for in, and refuses one that would do harm.
func (c *command) openOutput(in *input) (*output, error) {
	path := c.outputPath(in)
	if path == "" {
		return c.checkStream(in, &output{namedWriter: c.stdoutWriter})
	}

	entry, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return c.openTemp(path, false)
	case errors.Is(err, syscall.ENAMETOOLONG) && c.output == "":
		return nil, failure(in.name, errors.New("name too long to take the suffix (use -o or -S)"))
	case err != nil:
		return nil, failure(path, err)
	}
	target, err := os.Stat(path)
	if err != nil {
		target = entry // a dangling link
	}
	switch {
	case in.is(target):
		return nil, failure(path, errors.New("is the input too -- refused"))
	case target.IsDir():
		return nil, failure(path, errors.New("is a directory"))
	}
	if c.output != "" && entry.Mode()&fs.ModeSymlink != 0 {
		// /dev/stdout must not be replaced because it leads to a regular file.
		for _, standard := range []*os.File{os.Stdout, os.Stderr, os.Stdin} {
			if info, err := standard.Stat(); err == nil && info.Mode().IsRegular() && os.SameFile(info, target) {
				return &output{namedWriter: &namedWriter{name: path, file: standard}}, nil
			}
		}
	}

	// A FIFO or character device that -o names holds nothing to lose.
	harmless := c.output != "" && target.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0
	if !harmless && !c.force {
		if err := confirmOverwrite(path); err != nil {
			return nil, err
		}
	}
	if target.Mode().IsRegular() || target.Mode()&fs.ModeSymlink != 0 {
		return c.openTemp(path, true)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, failure(path, err)
	}
	return c.checkStream(in, &output{namedWriter: &namedWriter{name: path, file: file}, opened: true})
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

func (c *command) openTemp(path string, replace bool) (*output, error) {
	d, err := createTemp(path, replace, c.signals)
	if err != nil {
		return nil, failure(path, err)
	}
	return &output{namedWriter: &namedWriter{name: path, file: d.file}, temp: d}, nil
}

// checkStream returns out, unless in must not be written to it.
func (c *command) checkStream(in *input, out *output) (*output, error) {
	info, err := out.file.Stat()
	switch {
	case err != nil:
		err = failure(out.name, err)
	case in.is(info):
		err = failure(in.name, errors.New("is the output too -- refused"))
	case c.mode == compressing && !c.force && isTerminal(out.file):
		out.failed = true // it is the same for every input
		err = errors.New("compressed data not written to a terminal (use -f to force it, or --help)")
	default:
		return out, nil
	}
	out.discard()
	return nil, err
}

// discard gives up an output that is not complete.
func (out *output) discard() {
	switch {
	case out.temp != nil:
		out.temp.discard()
	case out.opened:
		out.file.Close()
	}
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
