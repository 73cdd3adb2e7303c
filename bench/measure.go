package main

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/aifvzip/aifvzip/model"
)

// A coderInstance is a coder that is ready to run. It keeps its scratch memory from
// file to file.
type coderInstance struct {
	coder
	coderFuncs
	timed bool
}

// measureAll times the coders of rows on each input, and takes the sizes of the
// baselines. If messageSize is not 0, the inputs are cut into messages of that size.
func measureAll(inputs []input, rows []row, messageSize int, s schedule) (*runResults, error) {
	var coders []coderInstance
	timed := codersOf(rows)
	for _, c := range allCoders {
		isTimed := slices.Contains(timed, c.name)
		if !isTimed && !slices.Contains(baselines, c.name) {
			continue
		}
		instance := coderInstance{coder: c, timed: isTimed && s.Time > 0}
		if c.open != nil {
			var err error
			if instance.coderFuncs, err = c.open(); err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
		}
		coders = append(coders, instance)
	}
	results := &runResults{Machine: describeMachine(), Schedule: s, MessageSize: messageSize}
	for _, in := range inputs {
		f, err := measure(in, coders, cmp.Or(messageSize, len(in.data)), s)
		if err != nil {
			return nil, err
		}
		results.Files = append(results.Files, f)
	}
	return results, nil
}

// measure runs the coders in turn on an input, cut into messages of messageSize.
func measure(in input, coders []coderInstance, messageSize int, s schedule) (fileResults, error) {
	f := fileResults{in.name, len(in.data), map[string]result{}}
	// The coders share their buffers, so that none gains from its addresses. The
	// room for a message is more than any coder's worst case.
	const overhead, slack = 64, 64 << 10
	messages := len(in.data)/messageSize + 1
	encoded := make([]byte, len(in.data)+len(in.data)/4+messages*overhead+slack)
	decoded := make([]byte, len(in.data)+slack)
	clear(encoded) // takes the page faults before any timing

	var trials []*trial
	for _, c := range coders {
		var pieces [][]byte
		for message := range slices.Chunk(in.data, messageSize) {
			if c.unframed {
				pieces = slices.AppendSeq(pieces, slices.Chunk(message, blockSize))
			} else {
				pieces = append(pieces, message)
			}
		}
		if c.open == nil {
			f.Results[c.name] = result{Size: entropySize(pieces)}
			continue
		}
		trials = append(trials, &trial{
			coder: c, original: in.data, pieces: pieces,
			codedSizes: make([]int, len(pieces)), encoded: encoded, decoded: decoded,
		})
	}
	runtime.GC() // so that the last input's garbage is not charged to this one
	for round := range s.Rounds {
		for _, t := range trials {
			if round > 0 && !t.coder.timed {
				continue
			}
			if err := t.takeTurn(s); err != nil {
				return f, fmt.Errorf("%s on %s: %w", t.coder.name, in.name, err)
			}
			f.Results[t.coder.name] = t.best
		}
	}
	return f, nil
}

// entropySize returns the order-0 entropies of the pieces together, in bytes.
// It is at least 1, because a geometric mean cannot take a zero.
func entropySize(pieces [][]byte) int {
	bits := 0.0
	for _, piece := range pieces {
		var counts model.Counts
		counts.Add(piece)
		for _, count := range counts {
			if count > 0 {
				bits += float64(count) * math.Log2(float64(len(piece))/float64(count))
			}
		}
	}
	return max(1, int(math.Round(bits/8)))
}
