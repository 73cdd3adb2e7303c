package seek

import (
	"fmt"
	"slices"

	"github.com/aifvzip/aifvzip/format"
)

// An indexedFrame is what seems to be a data frame with an index.
type indexedFrame struct {
	header format.Item
	index  int64 // where the index starts
	end    int64 // and where it ends
	// checkpoints are the index's, or nil if they must be read again.
	checkpoints []format.Checkpoint
}

// maxKeptCheckpoints bounds the memory for indexes that may yet prove false.
const maxKeptCheckpoints = 4 * format.MaxCheckpoints

// findIndexes returns, last first, what seem to be the indexed frames that the input ends with.
// Unless an index is long, that takes one read for each frame, which also gets the header of the next.
// So it costs no more than scanning the frames would.
func (f *finder) findIndexes() (found []indexedFrame, err error) {
	// Enough precedes a frame for a tail, and follows its start for any header.
	const before, after = format.IndexTailSize, 2 * format.FrameHeaderSize
	c, kept := &f.cursor, 0
	end := c.length
	err = c.fetchBack(end-before, end)
	for err == nil && end >= before && len(found) < format.MaxCheckpoints {
		tail := [format.IndexTailSize]byte(c.buffer[end-before-c.start:])
		start, index, ok := format.LocateIndex(tail, end)
		if !ok {
			break
		}
		frame := indexedFrame{header: format.Item{Offset: start}, index: index, end: end}
		var version format.Version
		version, err = f.readIndex(&frame)
		if err == nil {
			err = c.fetchBack(start-before, start+int64(after))
		}
		if err == nil {
			frame.header, err = f.scanAt(start)
		}
		if err != nil || frame.header.Kind != format.FrameStart || (version >= format.Version4) != (frame.header.Version >= format.Version4) {
			break
		}
		kept += len(frame.checkpoints)
		if kept > maxKeptCheckpoints {
			frame.checkpoints = nil
		}
		found, end = append(found, frame), start
	}
	if !c.failed { // the scan from the start will report any damage in its order
		err = nil
	}
	return found, err
}

// readIndex sets the checkpoints of a frame, if its index is sound and agrees with its end marker.
// It returns the index's version.
func (f *finder) readIndex(frame *indexedFrame) (format.Version, error) {
	err := f.cursor.fetchBack(frame.index-format.MaxEndMarkerSize, frame.end)
	if err != nil {
		return 0, err
	}
	index, err := f.scanAt(frame.index)
	if err != nil {
		return 0, err
	}
	if index.Kind != format.Index || index.End() != frame.end {
		return 0, indexMismatch(frame.index)
	}
	frame.checkpoints = slices.Collect(index.Checkpoints())
	last := frame.checkpoints[len(frame.checkpoints)-1]

	// The Scanner compares the total in the end marker with the index's.
	f.cursor.offset = frame.header.Offset + last.Offset
	f.scanner.ResumeAt(&f.cursor, format.Item{Offset: f.cursor.offset, Position: last.Position, Version: index.Version})
	marker, err := f.scanner.Next()
	if err == nil && (marker.Kind != format.FrameEnd || marker.End() != frame.index) {
		err = indexMismatch(frame.index)
	}
	return index.Version, err
}

// scanAt returns the item at an offset outside any data frame.
func (f *finder) scanAt(offset int64) (format.Item, error) {
	f.cursor.offset = offset
	f.scanner.Reset(&f.cursor, offset)
	return f.scanner.Next()
}

// useIndex takes the checkpoints of a frame from its index.
func (f *finder) useIndex(frame *indexedFrame) error {
	if err := f.startFrame(&frame.header); err != nil {
		return err
	}
	if frame.checkpoints == nil {
		if _, err := f.readIndex(frame); err != nil {
			return err
		}
	}
	last := len(frame.checkpoints) - 1
	if err := f.checkSize(&frame.header, frame.checkpoints[last].Position); err != nil {
		return err
	}
	at := func(i int) checkpoint {
		// The first checkpoint does not count the identifier of a dictionary.
		c := frame.checkpoints[i]
		return f.at(max(frame.header.Offset+c.Offset, frame.header.End()), c.Position)
	}
	// An index that leaves out groups has at least half of the most checkpoints.
	listsAll := frame.header.Version >= format.Version4 && last < format.MaxCheckpoints/2
	for i := range last {
		e, next := extent{start: at(i), indexed: true}, at(i+1)
		if size := next.decoded - e.start.decoded; listsAll && size <= format.MaxGroupSize {
			e.size, e.length = int(size), next.offset-e.start.offset
		}
		f.groups.Add(e)
	}
	f.end = at(last)
	f.before = f.end.decoded
	return nil
}

func indexMismatch(offset int64) error {
	return &format.OffsetError{Offset: offset, Err: fmt.Errorf("%w: index does not match its data frame", format.ErrCorrupt)}
}
