package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"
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
	// WriterBytes and ReaderBytes are the memory that an open stream holds.
	WriterBytes, ReaderBytes int
}

// An entrant is a coder in a run. If it is not timed, only its size is wanted.
type entrant struct {
	*coder
	timed bool
}

// measureAll returns a section for each workload, grouping and group of inputs.
func measureAll(inputs []input, o *options, stderr io.Writer) (sections []section, err error) {
	entrants := o.entrants()
	progress := newProgress(stderr, len(o.workloads)*len(entrants)*max(o.passes, 1))
	defer progress.clear()
	for _, w := range o.workloads {
		r := race{workload: w, entrants: entrants, encodeLimit: encodeLimit}
		for _, in := range inputs {
			err := r.enter(in)
			if errors.Is(err, errUntrained) {
				progress.clear()
				fmt.Fprintln(stderr, "bench: leaving out a file:", err)
			} else if err != nil {
				return nil, err
			}
		}
		files, err := r.run(o.passes, progress.begin)
		if err != nil {
			return nil, err
		}
		for _, groupOf := range o.groupings {
			groups := map[string][]fileResults{}
			for i, f := range files {
				group := groupOf(r.inputs[i])
				groups[group] = append(groups[group], f)
			}
			for _, group := range slices.Sorted(maps.Keys(groups)) {
				title := strings.TrimPrefix(group+", "+countFiles(len(groups[group])), ", ")
				sections = append(sections, section{title + w.String(), groups[group]})
			}
		}
	}
	return sections, nil
}

// encodeLimit is the time over all files after which an encoder makes no more passes. The
// slowest levels would otherwise take most of a run.
const encodeLimit = 5 * time.Second

// A race is the entrants at work on a set of files, under one workload.
//
// In a pass, a coder encodes each file once and then decodes each once. Repeating one file
// would train the branch predictor on it, which no real use does. The coders take turns, so
// that a change in the machine's load affects them all, and each file's best pass counts.
type race struct {
	workload
	entrants    []entrant
	encodeLimit time.Duration
	inputs      []input
	trials      [][]*trial // by input, and then by entrant
}

// enter adds an input, unless it fails.
func (r *race) enter(in input) error {
	data, samples := r.split(in.data)
	if len(data) == 0 {
		return fmt.Errorf("%s: %w: it is only one message", in.name, errUntrained)
	}
	var trials []*trial
	for _, e := range r.entrants {
		dictionary, err := r.train(e.coder, samples)
		if err != nil {
			return fmt.Errorf("%s on %s: %w", e.name, in.name, err)
		}
		trials = append(trials, newTrial(data, r.pieces(e.coder, data), dictionary))
	}
	r.inputs, r.trials = append(r.inputs, in), append(r.trials, trials)
	return nil
}

// run makes the passes, and returns the results of each input. It calls begin before each
// coder's turn.
func (r *race) run(passes int, begin func(coder string)) (files []fileResults, err error) {
	if len(r.inputs) == 0 {
		return nil, errors.New("every file was left out")
	}
	longest := 0
	for i, in := range r.inputs {
		size := len(r.trials[i][0].original)
		files, longest = append(files, fileResults{in.name, size, map[string]result{}}), max(longest, size)
	}
	// The coders share the buffer for their output, so that none gains from its address.
	room := make([]byte, encodedRoom(longest, r.step()))
	clear(room) // takes the page faults before any timing

	runners := make([]runner, len(r.entrants))
	for pass := range max(passes, 1) {
		for i, e := range r.entrants {
			begin(e.name)
			if pass > 0 && !e.timed {
				continue
			}
			runtime.GC() // so that one coder's garbage is not charged to the next
			if err := r.takeTurn(i, &runners[i], room); err != nil {
				return nil, err
			}
		}
	}
	for i, f := range files {
		for j, e := range r.entrants {
			f.Results[e.name], err = r.trials[i][j].result(e, r.workload)
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", e.name, f.Name, err)
			}
		}
	}
	return files, nil
}

// A runner is what an entrant keeps from pass to pass.
type runner struct {
	funcs      coderFuncs
	encodeTime time.Duration
}

// takeTurn makes one pass with entrant i.
func (r *race) takeTurn(i int, state *runner, room []byte) error {
	e := r.entrants[i]
	directions := []func(*trial) error{
		func(t *trial) error {
			elapsed, err := t.encode(state.funcs, room)
			state.encodeTime += elapsed
			return err
		},
		func(t *trial) error { return t.decode(state.funcs, room) },
	}
	if state.encodeTime > r.encodeLimit {
		directions = directions[1:]
	}
	for _, direction := range directions {
		for k, in := range r.inputs {
			t := r.trials[k][i]
			var err error
			if state.funcs.encode == nil || t.dictionary != nil {
				state.funcs, err = r.openWarm(e.coder, t, room)
			}
			if err == nil {
				err = direction(t)
			}
			if err != nil {
				return fmt.Errorf("%s on %s: %w", e.name, in.name, err)
			}
		}
	}
	return nil
}

// openWarm opens a coder for a trial, and has it allocate its tables on a few bytes.
func (r *race) openWarm(c *coder, t *trial, room []byte) (coderFuncs, error) {
	funcs, err := r.open(c, t.dictionary)
	if err != nil {
		return funcs, err
	}
	start := t.pieces[0][:min(len(t.pieces[0]), 1024)]
	warmUp := newTrial(start, [][]byte{start}, nil)
	if _, err := warmUp.encode(funcs, room); err != nil {
		return funcs, err
	}
	return funcs, warmUp.decode(funcs, room)
}

// encodedRoom is more than any coder's worst case for size bytes that are flushed or cut
// after each step, if that is not 0.
func encodedRoom(size, step int) int {
	const overhead = 64
	return size + size/4 + size/cmp.Or(step, size)*overhead + slack
}

// slack is room after the output, without which some coders take slower paths.
const slack = 64 << 10
