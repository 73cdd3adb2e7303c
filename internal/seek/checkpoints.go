package seek

import (
	"errors"
	"io"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A checkpoint is a place between two items, at which a scan can start if it is the start of a group.
type checkpoint struct {
	offset     int64          // in the input
	decoded    int64          // the decoded bytes that precede it in the input
	position   uint64         // the decoded bytes that precede it in its frame
	dictionary uint32         // that its frame names, or 0
	version    format.Version // of its frame
}

// An extent is a group's place and its sizes. Those are 0 if an index has not told them.
type extent struct {
	start   checkpoint
	length  int64 // in the input
	size    int
	indexed bool // it comes from an index, which may be wrong
	single  bool // it is known to have just one block
}

// end returns the place at which the group ends.
func (e *extent) end() checkpoint {
	c := e.start
	c.offset, c.decoded, c.position = c.offset+e.length, c.decoded+int64(e.size), c.position+uint64(e.size)
	return c
}

// holds reports whether the group has the decoded byte at offset off.
func (e *extent) holds(off int64) bool {
	return off >= e.start.decoded && off-e.start.decoded < int64(e.size)
}

// add counts one more of the group's blocks.
func (e *extent) add(block *format.Item) {
	e.single = e.size == 0
	e.length, e.size = e.length+int64(block.Length), e.size+block.Size
}

// A finder collects the groups of an input, or evenly spaced ones if there are very many.
type finder struct {
	config  *pipeline.ReaderConfig
	cursor  cursor
	scanner format.Scanner

	groups pipeline.Downsampler[extent]
	group  extent      // the latest, which is not yet in groups, or the zero value
	frame  format.Item // the header of the latest data frame
	before int64       // the decoded bytes of the data frames that have ended
	end    checkpoint  // where the data so far ends
	sound  int64       // the offset up to which the items are whole
}

// findGroups returns the groups of an input, and then an empty extent where the data ends. It also
// returns how much of the input is to be used, which with salvage may be less than length.
func findGroups(r io.ReaderAt, length int64, config *pipeline.ReaderConfig) ([]extent, int64, error) {
	f := finder{config: config}
	f.cursor.reset(r, length)
	err := f.scan()
	if err != nil && config.Salvage != nil && f.frame.Kind != 0 && f.isDamage(err) {
		gap := pipeline.Gap{Offset: f.sound, Length: length - f.sound, Position: f.end.decoded, Lost: pipeline.UnknownLoss, Err: err}
		length, err = f.sound, config.Salvage(gap)
	}
	if err != nil {
		return nil, 0, err
	}
	f.endGroup()
	return f.groups.Finish(extent{start: f.end}), length, nil
}

// isDamage reports whether an error of scan is a fault of the input.
func (f *finder) isDamage(err error) bool {
	for _, fault := range []error{io.ErrUnexpectedEOF, format.ErrCorrupt, format.ErrChecksum, format.ErrUnsupported, format.ErrTrailingData} {
		if errors.Is(err, fault) {
			return !f.cursor.failed
		}
	}
	return false
}

// scan reads the headers from the start of the input.
//
// Indexes are located from the end of the input, but an indexed file that is stored
// inside a block looks the same from there. So it uses an index only if the scan arrives at
// the start of that index's frame. All the frames from there on then have one.
func (f *finder) scan() error {
	indexed, err := f.findIndexes()
	if err != nil {
		return err
	}
	f.cursor.offset = 0
	f.scanner.Reset(&f.cursor, 0)
	for inFrame := false; ; {
		for len(indexed) > 0 && indexed[len(indexed)-1].header.Offset < f.sound {
			indexed = indexed[:len(indexed)-1]
		}
		if !inFrame && len(indexed) > 0 && indexed[len(indexed)-1].header.Offset == f.sound {
			break
		}
		item, err := f.scanner.Next()
		if err == io.EOF && f.frame.Kind != 0 {
			return nil
		}
		if err == nil {
			err = f.add(&item)
		}
		if err != nil {
			return pipeline.NoEOF(err)
		}
		f.sound, inFrame = item.End(), item.Kind == format.FrameStart || item.Kind == format.Block
	}
	for i := len(indexed) - 1; i >= 0 && err == nil; i-- {
		err = f.useIndex(&indexed[i])
	}
	return err
}

// add notes an item that the scan has reached.
func (f *finder) add(item *format.Item) error {
	switch item.Kind {
	case format.FrameStart:
		return f.startFrame(item)
	case format.FrameEnd:
		f.before = f.end.decoded
	case format.Block:
		if err := f.checkSize(item, item.EndPosition()); err != nil {
			return err
		}
		if err := f.scanner.SkipBody(); err != nil {
			return err
		}
		if item.Link != format.Linked {
			f.endGroup()
			f.group.start = f.at(item.Offset, item.Position)
		}
		f.group.add(item)
		f.end = f.group.end()
	}
	return nil
}

func (f *finder) startFrame(header *format.Item) error {
	f.endGroup()
	f.frame = *header
	_, err := pipeline.DictionaryOf(header, f.config.Dictionaries)
	return err
}

func (f *finder) endGroup() {
	if f.group.size > 0 {
		f.groups.Add(f.group)
	}
	f.group = extent{}
}

// checkSize returns an error at an item if the data is too large once the latest frame reaches a position.
func (f *finder) checkSize(item *format.Item, position uint64) error {
	if position > uint64(f.config.MaxSize-f.before) {
		return pipeline.TooLarge(item, f.config.MaxSize)
	}
	return nil
}

// at returns a checkpoint of the latest data frame.
func (f *finder) at(offset int64, position uint64) checkpoint {
	return checkpoint{offset: offset, decoded: f.before + int64(position), position: position, version: f.frame.Version, dictionary: f.frame.Dictionary}
}
