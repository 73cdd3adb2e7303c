package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"runtime"
	"slices"
	"strings"
)

// A section is some files under one workload, whose results are averaged together.
type section struct {
	Title string
	Files []fileResults
}

// fileResults holds the results for one file, by the name of the coder.
type fileResults struct {
	Name    string
	Size    int
	Results map[string]result
}

// A result is what one coder did with one file. What was not measured is 0.
type result struct {
	Size           int
	Encode, Decode float64 // in MB/s of the original
	// Steps counts the flushes or messages, and Allocations the objects that a coder
	// which is already warm allocates to write and read them all.
	Steps, Allocations int
	// WriterBytes and ReaderBytes are the memory that an open stream holds.
	WriterBytes, ReaderBytes int
}

// An entrant is a coder under one workload. If it is not timed, only its size is wanted.
type entrant struct {
	*coder
	timed bool
	// The functions are kept from file to file, unless each file trains a dictionary. A slow
	// encoder may get only one turn, in which it must not be allocating its tables.
	coderFuncs
}

// measureAll returns a section for each workload and group of inputs.
func measureAll(inputs []input, o *options, stderr io.Writer) (sections []section, err error) {
	progress := newProgress(stderr, len(o.workloads)*len(inputs))
	defer progress.clear()
	for _, w := range o.workloads {
		entrants, groups := o.entrants(), map[string][]fileResults{}
		for _, in := range inputs {
			progress.begin(path.Base(in.name))
			f, err := measure(in, entrants, w, o.schedule)
			if errors.Is(err, errUntrained) {
				progress.clear()
				fmt.Fprintln(stderr, "bench: leaving out a file:", err)
				continue
			} else if err != nil {
				return nil, err
			}
			group := o.groupOf(in)
			groups[group] = append(groups[group], f)
		}
		if len(groups) == 0 {
			return nil, errors.New("every file was left out")
		}
		for _, group := range slices.Sorted(maps.Keys(groups)) {
			title := strings.TrimPrefix(group+", "+countFiles(len(groups[group])), ", ")
			sections = append(sections, section{title + w.String(), groups[group]})
		}
	}
	return sections, nil
}

// encodedRoom is more than any coder's worst case for size bytes that are flushed or cut
// after each step, if that is not 0.
func encodedRoom(size, step int) int {
	const overhead = 64
	return size + size/4 + size/cmp.Or(step, size)*overhead + slack
}

// slack is room after the output, without which some coders take slower paths.
const slack = 64 << 10

// measure runs the entrants in turn on an input.
func measure(in input, entrants []entrant, w workload, s schedule) (fileResults, error) {
	data, samples := w.split(in.data)
	f := fileResults{in.name, len(data), map[string]result{}}
	if len(data) == 0 {
		return f, fmt.Errorf("%s: %w: it is only one message", in.name, errUntrained)
	}
	failed := func(c *coder, err error) (fileResults, error) {
		return f, fmt.Errorf("%s on %s: %w", c.name, in.name, err)
	}
	// The coders share their buffers, so that none gains from its addresses.
	encoded, decoded := make([]byte, encodedRoom(len(data), w.step())), make([]byte, len(data)+slack)
	clear(encoded) // takes the page faults before any timing

	var trials []*trial
	for i := range entrants {
		e := &entrants[i]
		if e.encode == nil || w.dictionary {
			var err error
			if e.coderFuncs, err = w.open(e.coder, samples); err != nil {
				return failed(e.coder, err)
			}
		}
		pieces := w.pieces(e.coder, data)
		trials = append(trials, &trial{
			entrant: e, original: data, pieces: pieces,
			codedSizes: make([]int, len(pieces)), encoded: encoded, decoded: decoded,
		})
	}
	runtime.GC() // so that the last input's garbage is not charged to this one
	for round := range s.rounds {
		for _, t := range trials {
			if round > 0 && !t.timed {
				continue
			}
			if err := t.takeTurn(s); err != nil {
				return failed(t.coder, err)
			}
		}
	}
	for _, t := range trials {
		if err := t.measureMemory(w); err != nil {
			return failed(t.coder, err)
		}
		f.Results[t.name] = t.best
	}
	return f, nil
}
