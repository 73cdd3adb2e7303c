package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// tempPattern does not include the final name, which may already be as long as
// a name can be.
const tempPattern = ".aifvzip-*.tmp"

// A tempFile is an output file under a temporary name in its final directory.
// The final name therefore holds either the older file or the complete new one.
type tempFile struct {
	file    *os.File
	path    string      // the final name
	older   fs.FileInfo // the file of that name to replace, or nil
	signals *signalHandler
}

// createTemp creates a tempFile with at most the given permissions.
func createTemp(path string, older fs.FileInfo, perm fs.FileMode, signals *signalHandler) (*tempFile, error) {
	signals.Lock()
	defer signals.Unlock()
	if older != nil && older.Mode().Type() == fs.ModeSymlink {
		path = resolveDirectory(path) // the path may lead through the link that is replaced
	}
	dir := directoryOf(path)
	// With 64 random bits, a name that is taken is too unlikely to retry.
	name := strings.Replace(tempPattern, "*", strconv.FormatUint(rand.Uint64(), 36), 1)
	file, err := openRegular(dir+name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return nil, fmt.Errorf("%w (cannot create a file in directory %s)", withoutPath(err), printable(dir))
	}
	t := &tempFile{file: file, path: path, older: older, signals: signals}
	signals.temps[t] = true
	return t, nil
}

// directoryOf returns the directory of path, in a form to which a name can be
// appended. filepath.Dir would clean it, and resolve link/.. to the wrong place.
func directoryOf(path string) string {
	if dir, _ := filepath.Split(path); dir != "" {
		return dir
	}
	return "." + string(os.PathSeparator)
}

// resolveDirectory returns a path to the same name whose directory part has no
// symbolic link, or path itself if there is none to be found.
func resolveDirectory(path string) string {
	dir, err := filepath.EvalSymlinks(directoryOf(path))
	if err != nil {
		return path
	}
	return filepath.Join(dir, filepath.Base(path))
}

// rename gives the closed file its final name. The caller holds the signal lock.
func (t *tempFile) rename() error {
	err := renameFile(t.file.Name(), t.path, t.older != nil)
	switch {
	case err == nil:
		delete(t.signals.temps, t)
	case errors.Is(err, fs.ErrExist):
		return errors.New("appeared while the output was being written -- not overwritten")
	}
	return stepError("cannot rename the temporary file", err)
}

// remove deletes a file that has not been renamed. The caller holds the signal lock.
func (t *tempFile) remove() {
	t.file.Close()
	os.Remove(t.file.Name())
	delete(t.signals.temps, t)
}

// discard takes the signal lock and removes the file.
func (t *tempFile) discard() {
	t.signals.Lock()
	defer t.signals.Unlock()
	t.remove()
}
