package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
)

// runResults is all that one run measured. It is what --save writes.
type runResults struct {
	Machine     []string      `json:"machine"`
	Schedule    schedule      `json:"schedule"`
	MessageSize int           `json:"messageSize,omitempty"`
	Files       []fileResults `json:"files"`
}

// fileResults holds the results for one file, by the name of the coder.
type fileResults struct {
	Name    string            `json:"name"`
	Size    int               `json:"size"`
	Results map[string]result `json:"results"`
}

// A result is what one coder did with one file.
type result struct {
	Size int `json:"size"`
	// The speeds are in MB/s of the original, and 0 if the coder was not timed.
	Encode float64 `json:"encode,omitempty"`
	Decode float64 `json:"decode,omitempty"`
}

func (r *runResults) save(path string) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(text, '\n'), 0o666)
}

func loadResults(path string) (*runResults, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := new(runResults)
	if err := json.Unmarshal(text, r); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(r.Files) == 0 {
		return nil, fmt.Errorf("%s holds no results", path)
	}
	return r, nil
}

// has reports whether every file has a result for the coder.
func (r *runResults) has(coder string) bool {
	return !slices.ContainsFunc(r.Files, func(f fileResults) bool { return f.Results[coder].Size == 0 })
}

// rows returns a row for each coder that was measured.
func (r *runResults) rows() (rows []row) {
	for _, c := range allCoders {
		if !r.has(c.rival) {
			c.rival = ""
		}
		if r.has(c.name) {
			rows = append(rows, row{c.name, c.rival})
		}
	}
	return rows
}

func (r *runResults) filesOf(g group) []fileResults {
	return slices.DeleteFunc(slices.Clone(r.Files), func(f fileResults) bool { return !g.contains(f.Name) })
}
