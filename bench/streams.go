package main

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"runtime"
	"slices"
)

type streamWriter interface {
	io.WriteCloser
	Flush() error
	Reset(io.Writer)
}

type streamReader interface {
	io.Reader
	Reset(io.Reader) error
}

// A streamMaker makes a coder's writers and readers, which are Reset before use.
type streamMaker struct {
	newWriter func() (streamWriter, error)
	newReader func() (streamReader, error)
}

// open returns functions that reuse one writer and one reader. They write, flush and
// read flushEvery bytes at a time, or if that is 0, all at once with no flush. The
// reader's source is an io.ByteReader, which spares gzip a bufio.Reader.
func (m *streamMaker) open(flushEvery int) (coderFuncs, error) {
	w, writerErr := m.newWriter()
	r, readerErr := m.newReader()
	var sink bytes.Buffer
	var source bytes.Reader
	return coderFuncs{
		encode: func(dst, src []byte) ([]byte, error) {
			sink = *bytes.NewBuffer(dst)
			w.Reset(&sink)
			if err := writePieces(w, src, flushEvery); err != nil {
				return nil, err
			}
			err := w.Close()
			return sink.Bytes(), err
		},
		decode: func(dst, src []byte, size int) ([]byte, error) {
			source.Reset(src)
			if err := r.Reset(&source); err != nil {
				return nil, err
			}
			if err := readPieces(r, dst[:size], flushEvery); err != nil {
				return nil, err
			}
			// Reading the end makes the reader check its trailer.
			if _, err := io.ReadFull(r, dst[size:size+1]); err != io.EOF {
				return nil, cmp.Or(err, errRoundTrip)
			}
			return dst[:size], nil
		},
	}, errors.Join(writerErr, readerErr)
}

func writePieces(w streamWriter, src []byte, flushEvery int) error {
	if flushEvery == 0 {
		_, err := w.Write(src)
		return err
	}
	for piece := range slices.Chunk(src, flushEvery) {
		if _, err := w.Write(piece); err != nil {
			return err
		}
		if err := w.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func readPieces(r streamReader, dst []byte, pieceSize int) error {
	for piece := range slices.Chunk(dst, cmp.Or(pieceSize, len(dst))) {
		if _, err := io.ReadFull(r, piece); err != nil {
			return err
		}
	}
	return nil
}

// held returns the bytes of heap that a new writer and a new reader keep alive once they
// have handled the input, and are still open.
func (m *streamMaker) held(data []byte, flushEvery int) (writerBytes, readerBytes int, err error) {
	sink := bytes.NewBuffer(make([]byte, 0, encodedRoom(len(data), flushEvery)))
	decoded := make([]byte, len(data))
	start := liveHeap()

	w, err := m.newWriter()
	if err != nil {
		return 0, 0, err
	}
	w.Reset(sink)
	if err := writePieces(w, data, flushEvery); err != nil {
		return 0, 0, err
	}
	withWriter := liveHeap()

	r, err := m.newReader()
	if err == nil {
		err = r.Reset(bytes.NewReader(sink.Bytes()))
	}
	if err == nil {
		err = readPieces(r, decoded, flushEvery)
	}
	withBoth := liveHeap()
	runtime.KeepAlive(w)
	runtime.KeepAlive(r)
	runtime.KeepAlive(decoded)
	runtime.KeepAlive(data)
	return withWriter - start, withBoth - withWriter, err
}

// liveHeap collects twice, because what is in a sync.Pool survives one collection.
func liveHeap() int {
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}
