package main

import (
	"bytes"
	"errors"
	"time"
)

var errRoundTrip = errors.New("the decoded bytes differ from the original")

// A trial is one coder at work on one input.
type trial struct {
	coder      coderInstance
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
