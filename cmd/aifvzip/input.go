package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"
)

// An input is an open source. It counts the bytes that are read from it.
type input struct {
	file       *os.File
	name       string // for messages
	path       string // empty for standard input
	info       fs.FileInfo
	attributes attributes // from before the first read, which sets the access time

	// section is the rest of a regular file, and nil for any other input.
	// Reading from it is not counted.
	section *io.SectionReader
	count   atomic.Int64
}

// A fileVersion tells one state of a file from another. A program can set the
// modification time back, as cp -p does, but doing so moves the change time.
type fileVersion struct {
	device, inode     uint64
	size              int64
	modified, changed int64 // in the system's own unit
}

// openInput opens path, which must still be the file that expected describes,
// because the checks that allowed it were made on expected.
func openInput(path string, expected fs.FileInfo) (*input, error) {
	open := os.OpenFile
	if expected.Mode().IsRegular() {
		open = openRegular
	}
	file, err := open(path, os.O_RDONLY, 0)
	if err != nil {
		return nil, failure(path, err)
	}
	in, err := newInput(file, path, path)
	if err == nil && expected.Mode().IsRegular() && !os.SameFile(expected, in.info) {
		err = failure(path, errors.New("was replaced while it was being opened"))
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return in, nil
}

func newInput(file *os.File, name, path string) (*input, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, failure(name, err)
	}
	in := &input{file: file, name: name, path: path, info: info}
	in.attributes, err = readAttributes(file)
	if !info.Mode().IsRegular() {
		return in, nil // Windows has no attributes for it, and none are needed there
	}
	if err != nil {
		return nil, failure(name, err)
	}
	var start int64
	if path == "" { // standard input may have been read in part before the program started
		start, err = file.Seek(0, io.SeekCurrent)
	}
	if err == nil && start < info.Size() {
		in.section = io.NewSectionReader(file, start, info.Size()-start)
	}
	return in, nil
}

func (in *input) Read(p []byte) (int, error) {
	n, err := in.file.Read(p)
	in.count.Add(int64(n))
	if err != io.EOF {
		err = failure(in.name, err)
	}
	return n, err
}

// isNamedFile reports whether the input is a regular file that an operand names.
func (in *input) isNamedFile() bool { return in.path != "" && in.info.Mode().IsRegular() }

// accessLimits returns what bounds the access to an output that holds the input's data.
func (in *input) accessLimits() []access {
	if !in.guardsData() {
		return nil
	}
	return []access{in.attributes.access()}
}

func (in *input) isTerminal() bool { return !in.info.Mode().IsRegular() && isTerminal(in.file) }

// is reports whether writing to the file that other describes would overwrite
// or feed the input. A terminal or a socket can be both ends without harm.
func (in *input) is(other fs.FileInfo) bool {
	return other.Mode()&(fs.ModeCharDevice|fs.ModeSocket) == 0 && sameFile(in.info, other)
}

// remove deletes the source, unless it may hold data that the output lacks, now
// or later. The writers are looked for first, so that one who has just finished
// shows as a change.
func (in *input) remove() error {
	if isOpenForWriting(in.path) {
		return warning(in.name, "is open for writing -- not removed")
	}
	now, err := readVersion(in.path)
	if err == nil {
		if now != in.attributes.version() {
			return warning(in.name, "changed while it was being read -- not removed")
		}
		err = os.Remove(in.path)
	}
	if err != nil {
		return warning(in.name, "not removed: "+withoutPath(err).Error())
	}
	return nil
}
