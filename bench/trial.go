package main

import (
	"bytes"
	"errors"
	"math"
	"time"
)

var errRoundTrip = errors.New("the decoded bytes differ from the original")

// A trial is one coder at work on one input.
type trial struct {
	original   []byte
	pieces     [][]byte // of original, each coded on its own
	dictionary []byte   // the file of the coder's dictionary, or nil
	encoded    []byte
	codedSizes []int // of the pieces, which lie end to end in encoded

	encodeTime, decodeTime time.Duration // the shortest so far
}

func newTrial(original []byte, pieces [][]byte, dictionary []byte) *trial {
	return &trial{
		original: original, pieces: pieces, dictionary: dictionary, codedSizes: make([]int, len(pieces)),
		encodeTime: math.MaxInt64, decodeTime: math.MaxInt64,
	}
}

// encode codes the pieces into room, keeps a copy, and returns the time that the coding took.
func (t *trial) encode(funcs coderFuncs, room []byte) (time.Duration, error) {
	start, size := time.Now(), 0
	for i, piece := range t.pieces {
		coded, err := funcs.encode(room[size:size], piece)
		if err != nil {
			return 0, err
		}
		if &coded[0] != &room[size] {
			copy(room[size:], coded) // the coder wanted more room than it needed
		}
		t.codedSizes[i] = len(coded)
		size += len(coded)
	}
	elapsed := time.Since(start)
	t.encodeTime, t.encoded = min(t.encodeTime, elapsed), append(t.encoded[:0], room[:size]...)
	return elapsed, nil
}

// decode restores the pieces in room, and checks them.
func (t *trial) decode(funcs coderFuncs, room []byte) error {
	// A decoder must not pass with what the last one left.
	clear(room[:len(t.original)])
	room[0] = ^t.original[0]

	start, src, at := time.Now(), t.encoded, 0
	for i, piece := range t.pieces {
		out, err := funcs.decode(room[at:at], src[:t.codedSizes[i]], len(piece))
		if err != nil {
			return err
		}
		if len(out) != len(piece) {
			return errRoundTrip
		}
		src, at = src[t.codedSizes[i]:], at+len(out)
	}
	t.decodeTime = min(t.decodeTime, time.Since(start))
	if !bytes.HasPrefix(room, t.original) {
		return errRoundTrip
	}
	return nil
}

// result returns the trial's best figures. For flushed streams it also measures their memory.
func (t *trial) result(e entrant, w workload) (r result, err error) {
	r.Size = len(t.encoded)
	if !e.timed {
		return r, nil
	}
	speed := func(d time.Duration) float64 { return float64(len(t.original)) / 1e6 / max(d, 1).Seconds() }
	r.Encode, r.Decode = speed(t.encodeTime), speed(t.decodeTime)
	if w.flushEvery > 0 {
		r.WriterBytes, r.ReaderBytes, err = e.streams.held(t.original, w.flushEvery)
	}
	return r, err
}
