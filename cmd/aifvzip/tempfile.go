package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// tempPattern does not grow with the final name, which may be as long as a
// name can be.
const tempPattern = ".aifvzip-*.tmp"

// A temp is an output file in the making. It is private, and lies under a
// temporary name beside its final one, so the final name only ever holds the
// older file or the complete new one.
type tempFile struct {
	file    *os.File
	path    string // the final name
	replace bool   // whether a file of that name may be replaced
	signals *signalHandler
}

func createTemp(path string, replace bool, signals *signalHandler) (*tempFile, error) {
	d := &tempFile{path: path, replace: replace, signals: signals}
	signals.Lock()
	defer signals.Unlock()
	var err error
	if d.file, err = os.CreateTemp(d.directory(), tempPattern); err != nil {
		return nil, err
	}
	signals.temp = d
	return d, nil
}

// directory is not filepath.Dir, which would resolve link/.. to the wrong place.
func (d *tempFile) directory() string {
	if dir, _ := filepath.Split(d.path); dir != "" {
		return dir
	}
	return "."
}

// inherit gives the temp the attributes of a named regular file. The output
// of any other input gets the mode of a new file.
func (d *tempFile) inherit(in *input) error {
	if in.path != "" && in.info.Mode().IsRegular() {
		return in.attributes.apply(d.file)
	}
	return d.file.Chmod(newFileMode())
}

// publish gives the temp its final name, or discards it. If durable is set, or
// an older file is replaced, both data and name are on disk when it returns.
func (d *tempFile) publish(durable bool) error {
	durable = durable || d.replace
	var err error
	if durable {
		err = d.file.Sync()
	}
	if err == nil {
		err = d.file.Close()
	}
	if err == nil {
		err = d.rename()
	}
	if err != nil {
		d.discard()
		return err
	}
	if durable {
		return syncDirectory(d.directory())
	}
	return nil
}

func (d *tempFile) rename() error {
	d.signals.Lock()
	defer d.signals.Unlock()
	err := renameFile(d.file.Name(), d.path, d.replace)
	switch {
	case err == nil:
		d.signals.temp = nil
	case errors.Is(err, fs.ErrExist):
		err = errors.New("appeared while the output was being written -- not overwritten")
	}
	return err
}

func (d *tempFile) discard() {
	d.signals.Lock()
	defer d.signals.Unlock()
	d.remove()
	d.signals.temp = nil
}

func (d *tempFile) remove() {
	d.file.Close()
	os.Remove(d.file.Name())
}
