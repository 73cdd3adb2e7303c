package aifv

import (
	"fmt"
	"io"
	"math"

	"github.com/aifvzip/aifvzip/format"
)

// A checkpoint is a block or an end marker, from which a ReaderAt can walk on.
type checkpoint struct {
	offset   int64          // in the input
	decoded  int64          // the decoded bytes that precede it in the input
	position uint64         // and in its frame
	version  format.Version // of its frame
	claimed  bool           // an index says so, and no walk has come by
}

// An indexedFrame is where a data frame seems to start, and its index to start
// and end.
type indexedFrame struct{ frame, index, end int64 }

// A surveyor collects the checkpoints of an input.
type surveyor struct {
	cursor      cursor
	scanner     format.Scanner
	checkpoints sample[checkpoint]
	version     format.Version // of the latest data frame
	end         checkpoint     // the latest end marker
}

// survey returns the checkpoints of an input, the last at its last end marker.
//
// Indexes are found from the end, where a nested file can pass for one. So the
// survey walks forward, and uses an index only if it arrives at that index's frame.
func survey(r io.ReaderAt, length int64) ([]checkpoint, error) {
	indexed, err := locateIndexes(r, length)
	if err != nil {
		return nil, err
	}
	var s surveyor
	s.cursor.reset(r, length)
	s.scanner.Reset(&s.cursor, 0)
	for {
		item, err := s.scanner.Next()
		if err == io.EOF && s.end.offset > 0 {
			return s.checkpoints.end(s.end), nil
		}
		if err != nil {
			return nil, noEOF(err)
		}
		switch item.Kind {
		case format.FrameStart:
			s.version = item.Version
			for len(indexed) > 0 && indexed[len(indexed)-1].frame <= item.Offset {
				last := indexed[len(indexed)-1]
				indexed = indexed[:len(indexed)-1]
				if last.frame == item.Offset {
					err = s.useIndex(last)
				}
			}
		case format.Block, format.FrameEnd:
			err = s.add(&item)
		}
		if err != nil {
			return nil, err
		}
	}
}

// locateIndexes returns, last first, what seem to be the indexed frames that the
// input ends with.
func locateIndexes(r io.ReaderAt, end int64) ([]indexedFrame, error) {
	var found []indexedFrame
	var tail [format.IndexTailSize]byte
	for end >= int64(len(tail)) && len(found) < format.MaxCheckpoints {
		if _, err := readAt(r, tail[:], end-int64(len(tail))); err != nil {
			return nil, err
		}
		frame, index, ok := format.LocateIndex(tail, end)
		if !ok {
			break
		}
		found = append(found, indexedFrame{frame, index, end})
		end = frame
	}
	return found, nil
}

// add notes a block or an end marker that the walk has reached.
func (s *surveyor) add(item *format.Item) error {
	if item.Position > uint64(math.MaxInt64-s.end.decoded) {
		return tooLarge(item, math.MaxInt64)
	}
	c := checkpoint{offset: item.Offset, decoded: s.end.decoded + int64(item.Position), position: item.Position, version: s.version}
	if item.Kind == format.FrameEnd {
		s.end = c
	} else {
		s.checkpoints.add(c)
	}
	return nil
}

// useIndex takes the checkpoints of the frame whose header has just been read
// from its index, and moves the walk past its end marker. If what was located is
// no sound index, the walk goes on where it was and meets any damage in its place.
func (s *surveyor) useIndex(at indexedFrame) error {
	s.cursor.offset = at.index
	s.scanner.Reset(&s.cursor, at.index)
	index, err := s.scanner.Next()
	if err != nil || index.Kind != format.Index || index.End() != at.end {
		s.cursor.offset = at.frame + int64(format.FrameHeaderSize)
		s.scanner.Resume(&s.cursor, s.cursor.offset, 0)
		return nil
	}
	if index.Position > uint64(math.MaxInt64-s.end.decoded) {
		return tooLarge(&index, math.MaxInt64)
	}
	var last checkpoint
	for c := range index.Checkpoints() {
		last = checkpoint{at.frame + c.Offset, s.end.decoded + int64(c.Position), c.Position, s.version, true}
		s.checkpoints.add(last)
	}

	// The Scanner compares the total in the end marker with the index's.
	s.cursor.offset = last.offset
	s.scanner.Resume(&s.cursor, last.offset, last.position)
	marker, err := s.scanner.Next()
	if err != nil {
		return err
	}
	if marker.Kind != format.FrameEnd {
		return indexMismatch(at.index)
	}
	s.end = last
	return nil
}

func indexMismatch(offset int64) error {
	return &OffsetError{Offset: offset, Err: fmt.Errorf("%w: index does not match its data frame", ErrCorrupt)}
}
