package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

// An input is some data to measure. It is never empty.
type input struct {
	name string // FOLDER/NAME, where FOLDER is the last element of the path given
	data []byte
}

// readInputs reads files, and the files in and below folders. With no paths it returns
// the default inputs.
func readInputs(paths []string, warnings io.Writer) ([]input, error) {
	if len(paths) == 0 {
		return defaultInputs(warnings), nil
	}
	var inputs []input
	for _, given := range paths {
		folder, names, err := listFiles(given)
		if err != nil {
			return nil, err
		}
		absolute, err := filepath.Abs(folder)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			file := filepath.Join(folder, name)
			data, err := os.ReadFile(file)
			if err != nil {
				return nil, err
			}
			if len(data) == 0 {
				fmt.Fprintf(warnings, "bench: leaving out %s, which is empty\n", file)
				continue
			}
			inputs = append(inputs, input{path.Join(filepath.Base(absolute), name), data})
		}
	}
	if len(inputs) == 0 {
		return nil, errors.New("no data to measure")
	}
	return inputs, nil
}

// listFiles returns the files that path stands for, named relative to folder. In a
// folder it leaves out hidden files, and Markdown files, which describe the others.
func listFiles(path string) (folder string, names []string, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", nil, err
	}
	if !info.IsDir() {
		return filepath.Dir(path), []string{filepath.Base(path)}, nil
	}
	tree := os.DirFS(path)
	err = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if strings.HasSuffix(name, ".md") || strings.HasPrefix(entry.Name(), ".") {
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		info, err := fs.Stat(tree, name) // follows a link to a file
		if err == nil && info.Mode().IsRegular() {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", path, err)
	}
	return path, names, nil
}

// goFiles are prose, source code, digits, a listing and a compiled library.
var goFiles = []string{
	"src/testdata/Isaac.Newton-Opticks.txt",
	"src/net/http/server.go",
	"src/compress/testdata/e.txt",
	"api/go1.txt",
	"src/runtime/race/internal/amd64v1/race_linux.syso",
}

// defaultInputs returns those goFiles that the Go installation has, and the
// generated inputs.
func defaultInputs(warnings io.Writer) []input {
	out, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		fmt.Fprintln(warnings, "bench: leaving out the Go installation:", err)
		return generatedInputs()
	}
	var inputs []input
	for _, name := range goFiles {
		data, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(out)), name))
		if err != nil {
			fmt.Fprintln(warnings, "bench: leaving out a file of the Go installation:", err)
		} else if len(data) > 0 {
			inputs = append(inputs, input{"GOROOT/general-" + path.Base(name), data})
		}
	}
	return append(inputs, generatedInputs()...)
}

func generatedInputs() []input {
	const size = 1 << 20
	s := datagen.New(1)
	return []input{
		{"generated/skewed-scores", s.Scores(size, 95)},
		{"generated/skewed-geometric", s.Skewed(size, []byte("abcdefghijklmnop"), 75)},
		{"generated/numeric-int16-sensor", s.Sensor(size)},
		{"generated/numeric-float32-weights", s.Weights(size, 4)},
		{"generated/numeric-float64-decimals", s.Decimals(size)},
		{"generated/records-28-bytes", s.Records(size, 28)},
	}
}
