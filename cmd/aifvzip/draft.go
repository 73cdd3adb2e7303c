package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// draftPattern does not grow with the final name, which may be as long as a
// name can be.
const draftPattern = ".aifvzip-*.tmp"

// A draft is an output file in the making. It is private, and lies under a
// temporary name beside its final one, so the final name only ever holds the
// older file or the complete new one.
type draft struct {
	file       *os.File
	path       string // the final name
	replace    bool   // whether a file of that name may be replaced
	interrupts *interrupts
}

func newDraft(path string, replace bool, interrupts *interrupts) (*draft, error) {
	d := &draft{path: path, replace: replace, interrupts: interrupts}
	interrupts.Lock()
	defer interrupts.Unlock()
	var err error
	if d.file, err = os.CreateTemp(d.directory(), draftPattern); err != nil {
		return nil, err
	}
	interrupts.draft = d
	return d, nil
}

// directory is not filepath.Dir, which would resolve link/.. to the wrong place.
func (d *draft) directory() string {
	if dir, _ := filepath.Split(d.path); dir != "" {
		return dir
	}
	return "."
}

// inherit gives the draft the attributes of a named regular file. The output
// of any other input gets the mode of a new file.
func (d *draft) inherit(in *input) error {
	if in.path != "" && in.info.Mode().IsRegular() {
		return in.attributes.apply(d.file)
	}
	return d.file.Chmod(newFileMode())
}

// publish gives the draft its final name, or discards it. If durable is set, or
// an older file is replaced, both data and name are on disk when it returns.
func (d *draft) publish(durable bool) error {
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

func (d *draft) rename() error {
	d.interrupts.Lock()
	defer d.interrupts.Unlock()
	err := renameFile(d.file.Name(), d.path, d.replace)
	switch {
	case err == nil:
		d.interrupts.draft = nil
	case errors.Is(err, fs.ErrExist):
		err = errors.New("appeared while the output was being written -- not overwritten")
	}
	return err
}

func (d *draft) discard() {
	d.interrupts.Lock()
	defer d.interrupts.Unlock()
	d.remove()
	d.interrupts.draft = nil
}

func (d *draft) remove() {
	d.file.Close()
	os.Remove(d.file.Name())
}
