package main

import (
	"bytes"
	"cmp"
	"errors"
	"runtime"
	"time"
)

var errRoundTrip = errors.New("the decoded bytes differ from the original")

// A trial is one coder at work on one input.
type trial struct {
	*entrant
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
		if !t.timed {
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
		if err := run(t.encodeAll, &t.best.Encode); err != nil {
			return err
		}
		if t.encodeTime += time.Since(start); t.encodeTime > s.encodeLimit() {
			t.kept = bytes.Clone(t.encoded[:t.best.Size])
		}
	}

	for i, b := range t.original {
		t.decoded[i] = ^b // so that a decoder cannot pass with what the last one left
	}
	if err := run(t.decodeAll, &t.best.Decode); err != nil {
		return err
	}
	if !bytes.HasPrefix(t.decoded, t.original) {
		return errRoundTrip
	}
	return nil
}

func (t *trial) encodeAll() error {
	size := 0
	for i, piece := range t.pieces {
		coded, err := t.encode(t.encoded[size:size], piece)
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

func (t *trial) decodeAll() error {
	src, at := t.encoded, 0
	for i, piece := range t.pieces {
		out, err := t.decode(t.decoded[at:at], src[:t.codedSizes[i]], len(piece))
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

// measureMemory records the allocations for flushes and messages, and the memory that
// streams hold.
func (t *trial) measureMemory(w workload) (err error) {
	if !t.timed || w.step() == 0 {
		return nil
	}
	// The first round trip refills any pool that a collection has emptied.
	var before, after runtime.MemStats
	for range 2 {
		runtime.ReadMemStats(&before)
		if err := cmp.Or(t.encodeAll(), t.decodeAll()); err != nil {
			return err
		}
		runtime.ReadMemStats(&after)
	}
	t.best.Steps = (len(t.original) + w.step() - 1) / w.step()
	t.best.Allocations = int(after.Mallocs - before.Mallocs)
	if w.flushEvery > 0 {
		t.best.WriterBytes, t.best.ReaderBytes, err = t.streams.held(t.original, w.flushEvery)
	}
	return err
}
