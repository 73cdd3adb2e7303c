package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/aifvzip/aifvzip/model"
)

// A schedule is the time spent on one piece of work, and the number of turns in
// which it is spent. Taking coders in turn spreads a noisy spell over them all.
type schedule struct {
	Time   time.Duration `json:"nanoseconds"`
	Rounds int           `json:"rounds"`
}

// encodeLimit is the time on one file after which an encoder takes no more turns.
// A turn is at least one call, and the slowest levels would otherwise take most of a run.
func (s schedule) encodeLimit() time.Duration { return 5 * s.Time }

// minBatch is the shortest time between two readings of the clock, so that neither
// its cost nor its resolution shows.
const minBatch = time.Millisecond

// timeTurn repeats work for one turn, at least once, and returns the seconds that
// a call took in the fastest batch.
func (s schedule) timeTurn(work func() error) (float64, error) {
	best := math.Inf(1)
	end := time.Now().Add(s.Time / time.Duration(s.Rounds))
	for calls := 1; math.IsInf(best, 1) || time.Now().Before(end); {
		start := time.Now()
		for range calls {
			if err := work(); err != nil {
				return 0, err
			}
		}
		if elapsed := time.Since(start); elapsed < minBatch {
			calls *= 2
		} else {
			best = min(best, elapsed.Seconds()/float64(calls))
		}
	}
	return best, nil
}

// An openCoder is a coder that is ready to run. It keeps its scratch memory from
// file to file.
type openCoder struct {
	coder
	coderFuncs
	timed bool
}

// measureAll times the coders of rows on each input, and takes the sizes of the
// baselines. If messageSize is not 0, the inputs are cut into messages of that size.
func measureAll(inputs []input, rows []row, messageSize int, s schedule) (*runResults, error) {
	var coders []openCoder
	timed := codersOf(rows)
	for _, c := range allCoders {
		isTimed := slices.Contains(timed, c.name)
		if !isTimed && !slices.Contains(baselines, c.name) {
			continue
		}
		o := openCoder{coder: c, timed: isTimed && s.Time > 0}
		if c.open != nil {
			var err error
			if o.coderFuncs, err = c.open(); err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
		}
		coders = append(coders, o)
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
func measure(in input, coders []openCoder, messageSize int, s schedule) (fileResults, error) {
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

var errRoundTrip = errors.New("the decoded bytes differ from the original")

// A trial is one coder at work on one input.
type trial struct {
	coder      openCoder
	original   []byte
	pieces     [][]byte // of original, each coded on its own
	codedSizes []int    // of the pieces, which lie end to end in encoded
	encoded    []byte
	decoded    []byte

	encodeTime time.Duration // over all turns
	kept       []byte        // a copy of the encoding, once the encoder has passed its limit
	best       result
}

// takeTurn runs both directions and checks what they wrote.
func (t *trial) takeTurn(s schedule) error {
	// run does the work, and raises speed to this turn's if the coder is timed.
	run := func(work func() error, speed *float64) error {
		if !t.coder.timed {
			return work()
		}
		seconds, err := s.timeTurn(work)
		*speed = max(*speed, float64(len(t.original))/1e6/seconds)
		return err
	}

	if t.kept != nil {
		copy(t.encoded, t.kept)
	} else {
		start := time.Now()
		if err := run(t.encode, &t.best.Encode); err != nil {
			return err
		}
		if t.encodeTime += time.Since(start); t.encodeTime > s.encodeLimit() {
			t.kept = bytes.Clone(t.encoded[:t.best.Size])
		}
	}

	for i, b := range t.original {
		t.decoded[i] = ^b // so that a decoder cannot pass with what the last one left
	}
	if err := run(t.decode, &t.best.Decode); err != nil {
		return err
	}
	if !bytes.HasPrefix(t.decoded, t.original) {
		return errRoundTrip
	}
	return nil
}

func (t *trial) encode() error {
	size := 0
	for i, piece := range t.pieces {
		coded, err := t.coder.encode(t.encoded[size:size], piece)
		if err != nil {
			return err
		}
		if &coded[0] != &t.encoded[size] {
			copy(t.encoded[size:], coded) // the coder wanted more room than it needed
		}
		t.codedSizes[i] = len(coded)
		size += len(coded)
	}
	t.best.Size = size
	return nil
}

func (t *trial) decode() error {
	src, at := t.encoded, 0
	for i, piece := range t.pieces {
		out, err := t.coder.decode(t.decoded[at:at], src[:t.codedSizes[i]], len(piece))
		if err != nil {
			return err
		}
		if len(out) != len(piece) {
			return errRoundTrip
		}
		src, at = src[t.codedSizes[i]:], at+len(out)
	}
	return nil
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
