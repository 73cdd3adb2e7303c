package aifv

import (
	"io"

	"github.com/aifvzip/aifvzip/aifv/internal/block"
)

const (
	// With several workers, an inputBuffer starts with room for minReadSize bytes
	// and grows fourfold whenever the source fills it, up to batchesAhead batches
	// or one block for each worker.
	minReadSize  = 4 << 10
	batchesAhead = 4

	// maxEmptyReads is how often in a row a source may return no byte and no error.
	maxEmptyReads = 100
)

// An inputBuffer holds the compressed bytes that jobs decode in place.
//
// It reads its source only for bytes that are needed now. With several workers it
// offers that read a large buffer and keeps whatever else comes. So reading ahead
// never blocks, fails or meets the end of a growing file where one worker would not.
type inputBuffer struct {
	source io.Reader
	err    error  // follows data
	data   []byte // read and not yet consumed
	memory []byte // holds data, with block.Slack bytes to spare

	workers int  // above 1, a read asks for more than is needed
	filled  bool // the latest read took all the room
	frozen  bool // the source must not be read, nor data moved
}

// peek returns data, once it has n bytes or the reason why not.
func (b *inputBuffer) peek(n int) ([]byte, error) {
	if len(b.data) < n && b.frozen {
		return nil, errStalled
	}
	if len(b.data) < n && b.err == nil {
		b.fill(n)
	}
	if len(b.data) < n {
		return b.data, b.err
	}
	return b.data, nil
}

// fill reads until data has n bytes or the source fails.
func (b *inputBuffer) fill(n int) {
	room := b.makeRoom(n)
	for empty := 0; len(b.data) < n && b.err == nil; {
		got, err := b.source.Read(room[len(b.data):])
		b.data, b.err = room[:len(b.data)+got], err
		if got > 0 {
			empty = 0
			if err == io.EOF {
				b.err = nil // the source may have grown by the time that more is needed
			}
		} else if empty++; empty == maxEmptyReads && err == nil {
			b.err = io.ErrNoProgress
		}
	}
	b.filled = len(b.data) == len(room)
}

// makeRoom moves data to the start of the slice that it returns, which is as long
// as the source should fill, and at least n.
func (b *inputBuffer) makeRoom(n int) []byte {
	size := len(b.memory) - block.Slack
	if b.workers > 1 && b.filled {
		limit := b.workers * max(batchesAhead*batchSize, n)
		size = max(size, minReadSize, 4*min(size, limit/4))
	}
	if size < n {
		size = n + n/4 // the next block may be a little longer
	}
	if size+block.Slack > len(b.memory) {
		b.memory = make([]byte, size+block.Slack)
	}
	b.data = b.memory[:copy(b.memory, b.data)]
	if b.workers > 1 {
		n = size
	}
	return b.memory[:n]
}

// Read gives a Scanner the headers and the skippable frames.
func (b *inputBuffer) Read(p []byte) (int, error) {
	data, err := b.peek(min(len(p), minReadSize))
	n := copy(p, data)
	b.data = b.data[n:]
	return n, err
}

// Seek lets a Scanner pass over a block, which peek has already buffered. It moves
// from the current offset, and counts from there too.
func (b *inputBuffer) Seek(distance int64, _ int) (int64, error) {
	b.data = b.data[distance:]
	return distance, nil
}
