package seek

import (
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A checkpoint is the start of a group or an end marker, at which a ReaderAt can start to scan.
type checkpoint struct {
	offset     int64          // in the input
	decoded    int64          // the decoded bytes that precede it in the input
	position   uint64         // the decoded bytes that precede it in its frame
	version    format.Version // of its frame
	dictionary uint32         // that its frame names, or 0
	indexed    bool           // it comes from an index, which may be wrong
}

// An indexedFrame is where a data frame seems to start, and its index to start
// and end.
type indexedFrame struct{ frame, index, end int64 }

// A checkpointFinder collects the checkpoints of an input.
type checkpointFinder struct {
	cursor      cursor
	scanner     format.Scanner
	checkpoints pipeline.Downsampler[checkpoint]
	maxSize     int64
	frame       checkpoint // has the version and the dictionary of the latest data frame
	end         checkpoint // the latest end marker
}

// findCheckpoints returns the checkpoints of an input, the last at its last end marker.
//
// Indexes are located from the end of the input, but an indexed file that is stored
// inside a block looks the same from there. So it scans forward, and uses an index
// only if the scan arrives at the start of that index's frame.
func findCheckpoints(r io.ReaderAt, length int64, o *pipeline.ReaderConfig) ([]checkpoint, error) {
	indexed, err := locateIndexes(r, length)
	if err != nil {
		return nil, err
	}
	f := checkpointFinder{maxSize: o.MaxSize}
	f.cursor.reset(r, length)
	f.scanner.Reset(&f.cursor, 0)
	for {
		item, err := f.scanner.Next()
		if err == io.EOF && f.end.offset > 0 {
			return f.checkpoints.Finish(f.end), nil
		}
		if err != nil {
			return nil, pipeline.NoEOF(err)
		}
		switch item.Kind {
		case format.FrameStart:
			if _, err := pipeline.DictionaryOf(&item, o.Dictionaries); err != nil {
				return nil, err
			}
			f.frame = checkpoint{version: item.Version, dictionary: item.Dictionary}
			for len(indexed) > 0 && indexed[len(indexed)-1].frame <= item.Offset {
				last := indexed[len(indexed)-1]
				indexed = indexed[:len(indexed)-1]
				if last.frame == item.Offset {
					err = f.useIndex(last, item.End())
				}
			}
		case format.Block, format.FrameEnd:
			if item.Link != format.Linked {
				err = f.add(&item)
			}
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

// at returns a checkpoint of the latest data frame.
func (f *checkpointFinder) at(offset int64, position uint64) checkpoint {
	c := f.frame
	c.offset, c.decoded, c.position = offset, f.end.decoded+int64(position), position
	return c
}

// add notes the start of a group, or an end marker, that the scan has reached.
func (f *checkpointFinder) add(item *format.Item) error {
	if item.Position > uint64(f.maxSize-f.end.decoded) {
		return pipeline.TooLarge(item, f.maxSize)
	}
	c := f.at(item.Offset, item.Position)
	if item.Kind == format.FrameEnd {
		f.end = c
	} else {
		f.checkpoints.Add(c)
	}
	return nil
}

// useIndex takes the checkpoints of the frame whose header has just been read, up to
// headerEnd, from its index, and moves the scan past its end marker. If what was located is
// not a valid index, the scan goes on where it was and reports any damage in order.
func (f *checkpointFinder) useIndex(at indexedFrame, headerEnd int64) error {
	f.cursor.offset = at.index
	f.scanner.Reset(&f.cursor, at.index)
	index, err := f.scanner.Next()
	if err != nil || index.Kind != format.Index || index.End() != at.end {
		f.cursor.offset = headerEnd
		f.scanner.Resume(&f.cursor, f.cursor.offset, 0)
		return nil
	}
	if index.Position > uint64(f.maxSize-f.end.decoded) {
		return pipeline.TooLarge(&index, f.maxSize)
	}
	var last checkpoint
	for c := range index.Checkpoints() {
		// The first checkpoint does not count the identifier of a dictionary.
		last = f.at(max(at.frame+c.Offset, headerEnd), c.Position)
		last.indexed = true
		f.checkpoints.Add(last)
	}

	// The Scanner compares the total in the end marker with the index's.
	f.cursor.offset = last.offset
	f.scanner.Resume(&f.cursor, last.offset, last.position)
	marker, err := f.scanner.Next()
	if err != nil {
		return err
	}
	if marker.Kind != format.FrameEnd {
		return indexMismatch(at.index)
	}
	f.end = last
	return nil
}

func indexMismatch(offset int64) error {
	return &format.OffsetError{Offset: offset, Err: fmt.Errorf("%w: index does not match its data frame", format.ErrCorrupt)}
}
