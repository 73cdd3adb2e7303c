package main

import (
	"bytes"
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
	total  time.Duration
	rounds int
}

// minBatch is the least time between two readings of the clock, so that neither
// its cost nor its grain shows.
const minBatch = time.Millisecond

// turn repeats work for one turn, at least once, and returns the seconds that a
// call took in the fastest batch.
func (s schedule) turn(work func() error) (float64, error) {
	best := math.Inf(1)
	end := time.Now().Add(s.total / time.Duration(s.rounds))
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

// A result is what one coder did with one input.
type result struct {
	size int
	// Speeds are in MB/s of the original, and 0 for a coder that has only a size.
	encode, decode float64
}

// A measurement holds the results for one input, by the name of the coder.
type measurement struct {
	input
	results map[string]result
}

// wholeInput is the message size at which an input is not cut.
const wholeInput = math.MaxInt

// measure runs the coders on an input, cut into messages of at most messageSize.
func measure(in input, coders []coder, messageSize int, s schedule) (measurement, error) {
	m := measurement{in, map[string]result{}}
	var trials []*trial
	// The coders share their buffers, so none is luckier in its addresses.
	// A message's room is over every coder's worst case.
	const overhead, slack = 64, 64 << 10
	messages := len(in.data)/messageSize + 1
	encoded := make([]byte, len(in.data)+len(in.data)/4+messages*overhead+slack)
	decoded := make([]byte, len(in.data)+slack)
	for _, c := range coders {
		pieceSize := messageSize
		if c.blocks {
			pieceSize = min(pieceSize, blockSize)
		}
		pieces := slices.Collect(slices.Chunk(in.data, pieceSize))
		if c.newCodec == nil {
			m.results[c.name] = result{size: entropySize(pieces)}
			continue
		}
		codec, err := c.newCodec()
		if err != nil {
			return m, fmt.Errorf("%s: %w", c.name, err)
		}
		trials = append(trials, &trial{
			name: c.name, codec: codec, original: in.data, pieces: pieces,
			coded: make([][]byte, len(pieces)), encoded: encoded, decoded: decoded,
		})
	}
	runtime.GC() // the last input's garbage is not to be charged to this one
	for range s.rounds {
		for _, t := range trials {
			if err := t.takeTurn(s); err != nil {
				return m, fmt.Errorf("%s on %s: %w", t.name, in.name, err)
			}
			m.results[t.name] = t.best
		}
	}
	return m, nil
}

var errRoundTrip = errors.New("the decoded bytes differ from the original")

// A trial is one coder at work on one input.
type trial struct {
	name     string
	codec    codec
	original []byte
	pieces   [][]byte // of original, each coded on its own
	coded    [][]byte // the encoding of each piece, end to end in encoded
	encoded  []byte
	decoded  []byte
	best     result
}

// takeTurn times both directions and checks what the timed calls wrote.
func (t *trial) takeTurn(s schedule) error {
	encodeSeconds, err := s.turn(t.encode)
	if err != nil {
		return err
	}
	for i, b := range t.original {
		t.decoded[i] = ^b // so that a decoder cannot pass on what the last one left
	}
	decodeSeconds, err := s.turn(t.decode)
	if err != nil {
		return err
	}
	if !bytes.HasPrefix(t.decoded, t.original) {
		return errRoundTrip
	}
	megabytes := float64(len(t.original)) / 1e6
	t.best.encode = max(t.best.encode, megabytes/encodeSeconds)
	t.best.decode = max(t.best.decode, megabytes/decodeSeconds)
	return nil
}

func (t *trial) encode() error {
	size := 0
	for i, piece := range t.pieces {
		coded, err := t.codec.encode(t.encoded[size:size], piece)
		if err != nil {
			return err
		}
		t.coded[i] = coded
		size += len(coded)
	}
	t.best.size = size
	return nil
}

func (t *trial) decode() error {
	at := 0
	for i, piece := range t.pieces {
		out, err := t.codec.decode(t.decoded[at:at], t.coded[i], len(piece))
		if err != nil {
			return err
		}
		if len(out) != len(piece) {
			return errRoundTrip
		}
		at += len(out)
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
