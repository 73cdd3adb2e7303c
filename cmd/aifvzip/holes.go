package main

import (
	"bytes"
	"os"
)

const (
	// pageSize is the unit in which most file systems allocate.
	pageSize = 4 << 10
	// minHole is the shortest run of zeros that is worth splitting a write for.
	minHole = 32 << 10
)

var zeroPage [pageSize]byte

// A holeWriter writes a new file from its start, and skips runs of zeros so
// that they become holes.
type holeWriter struct {
	file    *os.File
	size    int64 // the bytes accepted
	written int64 // the end of the last bytes that were not skipped
	sparse  bool  // allowHoles has been called
}

// Write looks at p in pieces that end at the file's page boundaries. It skips
// zeros at either end of p however few they are, because the run may continue in
// the neighbouring call.
func (w *holeWriter) Write(p []byte) (int, error) {
	start, end := 0, 0 // p[start:end] is waiting to be written
	for at := 0; at < len(p); {
		next := min(at+pageSize-int((w.size+int64(at))%pageSize), len(p))
		if !bytes.Equal(p[at:next], zeroPage[:next-at]) {
			if start == end || at-end >= minHole {
				if err := w.writeAt(p[start:end], start); err != nil {
					return start, err
				}
				start = at
			}
			end = next
		}
		at = next
	}
	if err := w.writeAt(p[start:end], start); err != nil {
		return start, err
	}
	w.size += int64(len(p))
	return len(p), nil
}

// writeAt writes data that lies at the given offset in the current call.
func (w *holeWriter) writeAt(data []byte, offset int) error {
	if len(data) == 0 {
		return nil
	}
	w.skipTo(w.size + int64(offset))
	n, err := w.file.WriteAt(data, w.size+int64(offset))
	w.written = w.size + int64(offset+n)
	return err
}

// finish extends the file over the zeros that were skipped at its end.
func (w *holeWriter) finish() error {
	if w.written == w.size {
		return nil
	}
	w.skipTo(w.size)
	return w.file.Truncate(w.size)
}

// skipTo prepares the file for a gap between its last written byte and position.
func (w *holeWriter) skipTo(position int64) {
	if !w.sparse && position-w.written >= minHole {
		w.sparse = true
		allowHoles(w.file)
	}
}
