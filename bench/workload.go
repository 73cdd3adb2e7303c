package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// A workload is the way in which the coders are given a file. The zero value gives it
// to them whole.
type workload struct {
	flushEvery  int // the file is one stream, flushed after so many bytes
	messageSize int // the file is cut into separate messages of so many bytes
	// With a dictionary, the first message and every other one after it train the coder,
	// and the rest are measured.
	dictionary bool
}

// String returns what the workload adds to a section's title.
func (w workload) String() string {
	switch {
	case w.flushEvery > 0:
		return fmt.Sprintf(", flushed every %d bytes", w.flushEvery)
	case w.dictionary:
		return fmt.Sprintf(", as messages of %d bytes with a dictionary", w.messageSize)
	case w.messageSize > 0:
		return fmt.Sprintf(", as messages of %d bytes", w.messageSize)
	}
	return ""
}

// step returns the length of the workload's flushes or messages, or 0 if it has neither.
func (w workload) step() int { return cmp.Or(w.flushEvery, w.messageSize) }

// split returns the part of a file that is measured, and the samples for a dictionary.
func (w workload) split(file []byte) (measured []byte, samples [][]byte) {
	if !w.dictionary {
		return file, nil
	}
	for pair := range slices.Chunk(file, 2*w.messageSize) {
		n := min(w.messageSize, len(pair))
		samples, measured = append(samples, pair[:n]), append(measured, pair[n:]...)
	}
	return measured, samples
}

// errUntrained means that a file is no use for comparing dictionaries.
var errUntrained = errors.New("no dictionary could be trained")

// open prepares a coder for the workload.
func (w workload) open(c *coder, samples [][]byte) (coderFuncs, error) {
	switch {
	case w.dictionary && c.train == nil:
		return coderFuncs{}, errors.New("it takes no dictionary")
	case w.dictionary:
		funcs, err := c.train(samples)
		if err != nil {
			err = fmt.Errorf("%w: %w", errUntrained, err)
		}
		return funcs, err
	case w.flushEvery == 0:
		return c.open()
	case c.streams == nil:
		return coderFuncs{}, errors.New("it cannot flush")
	}
	return c.streams.open(w.flushEvery)
}

// pieces returns the parts of data that the coder is to code separately.
func (w workload) pieces(c *coder, data []byte) (pieces [][]byte) {
	for message := range slices.Chunk(data, cmp.Or(w.messageSize, len(data))) {
		if c.unframed {
			pieces = slices.AppendSeq(pieces, slices.Chunk(message, blockSize))
		} else {
			pieces = append(pieces, message)
		}
	}
	return pieces
}
