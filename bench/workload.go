package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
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

// train returns the file of the coder's dictionary, or nil if the workload has none.
func (w workload) train(c *coder, samples [][]byte) ([]byte, error) {
	switch {
	case !w.dictionary:
		return nil, nil
	case c.train == nil:
		return nil, errors.New("it takes no dictionary")
	}
	dictionary, err := c.train(samples)
	if err != nil && !errors.Is(err, exec.ErrNotFound) {
		err = fmt.Errorf("%w: %w", errUntrained, err)
	}
	return dictionary, err
}

// open prepares a coder for the workload, with what train returned.
func (w workload) open(c *coder, dictionary []byte) (coderFuncs, error) {
	switch {
	case w.flushEvery == 0:
		return c.open(dictionary)
	case c.streams == nil:
		return coderFuncs{}, errors.New("it cannot flush")
	}
	return c.streams.open(w.flushEvery)
}

// pieces returns the parts of data that the coder is to code separately.
func (w workload) pieces(c *coder, data []byte) (pieces [][]byte) {
	for message := range slices.Chunk(data, cmp.Or(w.messageSize, len(data))) {
		pieces = slices.AppendSeq(pieces, slices.Chunk(message, cmp.Or(c.longestPiece, len(message))))
	}
	return pieces
}
