package pipeline

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
)

const (
	// A batch that has enoughBlocks starts no further group. At maxBlocks it ends even within a
	// group, which bounds the memory for block headers. That still leaves room for a whole group
	// that was flushed every 64 bytes.
	enoughBlocks = 256
	maxBlocks    = enoughBlocks + FlushedGroupSize/64
	// bufferPerWorker is how much may be buffered of an input that could block.
	bufferPerWorker = DefaultGroupSize
	// maxBlockHeader bounds what a Scanner reads for an item inside a data frame.
	maxBlockHeader = int64(format.MaxMarkSize + format.MaxBlockOverhead)
	// maxFrameItem bounds what a Scanner reads for an item outside a data frame.
	maxFrameItem = format.MaxApplicationData + format.IndexOverhead
)

// A batcher divides an input into batches of blocks.
//
// Three things happen only when all the earlier blocks have been delivered, as they would with one
// worker: waiting for the source, calling OnSkippable, and starting a batch within a group. Until
// then the batcher takes only what the source has available.
type batcher struct {
	config  ReaderConfig
	source  source
	scanner *format.Scanner // lies apart, since it is too large to copy at each reset
	usage   Usage           // counts each stream as a use
	src     []byte          // the whole input, if it is decoded where it lies
	preview preview         // reads that

	item        format.Item // the latest that was scanned
	held        bool        // item has not been dealt with
	available   int64       // the offset up to which it may read ahead
	room        int64       // the decoded size for which there is memory
	worthwhile  int64       // the decoded size up to which reading ahead is worth the risk of a gap
	size        int64       // the decoded size of all the blocks so far
	group       int         // the decoded size of the latest group so far, or 0 if it is known to have ended
	sawData     bool        // a data frame has begun
	singleFrame bool        // the input ends with the first data frame
	split       *Split      // is all of the input, unless it is nil
	err         error       // is to be reported after the blocks so far

	// For salvage, the jobs and then the source's log have all that was read of the undelivered items.
	previous uint32      // the checksum of the latest block
	damaged  bool        // err is a fault of the input
	damage   format.Item // the place of that fault
}

func (b *batcher) reset(r io.Reader, config ReaderConfig) {
	source := source{r: r, log: b.source.log[:0]}
	if b.src == nil {
		source.buffer = b.source.buffer[:0]
	}
	if b.scanner == nil {
		b.scanner = new(format.Scanner)
	}
	*b = batcher{config: config, source: source, scanner: b.scanner, usage: b.usage, room: math.MaxInt64, worthwhile: math.MaxInt64}
	b.scanner.Reset(&b.source, 0)
}

// startSlice makes src all of the input.
func (b *batcher) startSlice(src []byte) {
	b.src = slices.Clip(src) // a Decoder may read the spare capacity
	if src == nil {
		b.src = []byte{}
	}
	b.source = source{buffer: b.src, err: io.EOF}
	b.scanner.Reset(b.readerAt(0), 0)
}

// readerAt returns what the scanner is to read from an offset on. That of a slice can seek past the blocks.
func (b *batcher) readerAt(offset int64) io.Reader {
	if b.src == nil {
		return &b.source
	}
	b.preview = preview{&b.source, offset}
	return &b.preview
}

// resume goes on at a place, where the source now is: the header of a data frame, or an item inside one.
func (b *batcher) resume(at format.Item) {
	b.held, b.group, b.previous, b.sawData, b.err, b.damaged = false, 0, at.Previous, true, nil, false
	b.source.log = b.source.log[:0]
	// The next item comes as if after a frame header of no length.
	b.item = format.Item{Kind: format.FrameStart, Offset: at.Offset, Version: at.Version, Dictionary: at.Dictionary, Position: at.Position}
	if at.Kind == format.FrameStart {
		b.scanner.Reset(b.readerAt(at.Offset), at.Offset)
	} else {
		b.scanner.ResumeAt(b.readerAt(at.Offset), at)
	}
}

// startSplit makes a split all of the input. The source has only its bytes.
func (b *batcher) startSplit(s *Split) {
	at := format.Item{Offset: s.Offset, Position: uint64(s.FramePosition), Version: format.Version(s.Version), Dictionary: s.Dictionary}
	b.split, b.source.offset = s, s.Offset
	b.resume(at)
	_, b.err = DictionaryOf(&at, b.config.Dictionaries)
}

// fail ends the input with an error that was met in reading it, at the given place.
func (b *batcher) fail(err error, at format.Item) {
	b.err, b.damage = err, at
	b.damaged = err != io.EOF && err != io.ErrNoProgress && !(b.source.failed() && err == b.source.err)
}

// fill gives j the next blocks. If idle, no job is pending, and j gets at least one
// unless b.err is set. Without ahead, it gets no more than that.
func (b *batcher) fill(j *decodeJob, idle, ahead bool) {
	j.reset()
	j.src, j.limit = b.src, int(min(b.config.MaxSize, math.MaxInt))
	j.dictionaries = b.config.Dictionaries
	for more := true; more; {
		mayWait := idle && j.size == 0
		more = (mayWait || ahead) && b.step(j, mayWait)
	}
}

// step deals with one item, adding it to j if it is a block. It reports false at an error. Unless
// it may wait, it also does so if the item is not available yet or belongs in a later batch.
func (b *batcher) step(j *decodeJob, mayWait bool) bool {
	item := &b.item
	if !b.held {
		if b.err != nil || !mayWait && !b.nextIsAvailable() {
			return false
		}
		if mayWait { // all before has been delivered
			b.source.log = b.source.log[:0]
		}
		b.scan()
	}
	callback := item.Kind == format.Application && b.config.OnSkippable != nil
	b.held = b.err == nil && !mayWait && (callback || item.End() > b.available || !b.fits(j))
	switch {
	case b.held || b.err != nil:
		return false
	case callback:
		b.err = wrapEOF(b.config.OnSkippable(item.Tag, item.Data))
	case item.Kind == format.FrameStart:
		b.startFrame()
	case item.Kind == format.FrameEnd && b.singleFrame:
		b.err = io.EOF
	case item.Kind == format.Block && int64(item.Size) > b.config.MaxSize-b.size:
		b.err = TooLarge(item, b.config.MaxSize)
	case item.Kind == format.Block:
		b.load(j)
		if workers := b.config.Workers; mayWait && workers > 1 && b.src == nil {
			if b.singleFrame {
				workers = 0 // a buffer would take bytes that follow the frame
			}
			b.available = b.source.available(workers * bufferPerWorker)
		}
	}
	return b.err == nil
}

// nextIsAvailable reports whether the next item can be scanned without waiting.
func (b *batcher) nextIsAvailable() bool {
	most := int64(maxFrameItem)
	if b.item.Kind == format.FrameStart || b.item.Kind == format.Block {
		most = maxBlockHeader
	}
	return b.item.Offset+int64(b.item.Length)+most <= b.available && len(b.source.log) < BatchSize
}

// scan reads the next item.
func (b *batcher) scan() {
	if s := b.split; s != nil && b.item.End() == s.Offset+s.Length {
		b.err = io.EOF
		if b.size != s.Size {
			b.err = splitMismatch(b.item.End())
		}
		return
	}
	b.source.logging = b.config.Salvage != nil
	item, err := b.scanner.Next()
	b.source.logging = false
	if item.Link != format.Linked {
		b.group = 0
	}
	switch s := b.split; {
	case err != nil && s != nil:
		b.err = NoEOF(err)
	case err != nil:
		b.fail(err, placeAfter(&b.item, b.previous))
	case s != nil && (item.End() > s.Offset+s.Length || int64(item.Size) > s.Size-b.size):
		b.err = splitMismatch(item.Offset)
	}
	b.item = item
	b.usage.Add(max(item.Size, item.Length))
}

func splitMismatch(offset int64) error {
	return &format.OffsetError{Offset: offset, Err: fmt.Errorf("%w: the groups do not match their Split", format.ErrCorrupt)}
}

// startFrame deals with the latest item, the header of a data frame.
func (b *batcher) startFrame() {
	_, err := DictionaryOf(&b.item, b.config.Dictionaries)
	if err != nil {
		b.fail(err, format.Item{Offset: b.item.Offset})
		return
	}
	b.sawData, b.previous = true, 0
}

// fits reports whether the latest item may join j without waiting for the jobs before.
func (b *batcher) fits(j *decodeJob) bool {
	switch {
	case int64(b.item.Size) > min(b.room, b.worthwhile)-b.size:
		return false
	case b.item.Link == format.Linked:
		return j.size > 0 && len(j.blocks) < maxBlocks
	}
	// The history counts too. Otherwise the short end of one group could be followed by a whole
	// other, and the job's buffer would have to hold both.
	return j.history+j.size < BatchSize && len(j.blocks) < enoughBlocks && len(j.bodies) < DefaultGroupSize
}

// load adds the latest item, a block, to j.
func (b *batcher) load(j *decodeJob) {
	var err error
	switch {
	case b.src != nil:
		err = b.loadInPlace()
	case b.config.Salvage != nil:
		err = b.loadWithLog(j)
	default:
		j.bodies, err = AppendBody(j.bodies, b.scanner, &b.item)
	}
	if err != nil {
		b.fail(err, b.item)
		return
	}
	if j.size == 0 {
		j.history = b.group
	}
	j.blocks = append(j.blocks, b.item)
	j.size += b.item.Size
	b.size += int64(b.item.Size)
	if b.item.Link != format.Lone {
		b.group += b.item.Size
	}
}

// loadInPlace checks that the slice has all of the latest block.
func (b *batcher) loadInPlace() error {
	err := b.scanner.SkipBody()
	if err == nil {
		b.previous = binary.LittleEndian.Uint32(b.src[b.item.End()-format.ChecksumSize:])
	}
	return err
}

// loadWithLog gives j the latest block's body and all that was read since the block before, so that
// j has a whole stretch of the input. After an error those bytes are in the log instead.
func (b *batcher) loadWithLog(j *decodeJob) error {
	s := &b.source
	start := s.offset - int64(len(s.log))
	room := Grow(j.bodies, len(s.log)+b.item.Length+block.Slack, math.MaxInt)
	loaded, err := b.scanner.AppendBody(append(room, s.log...))
	if err != nil {
		s.log = append(s.log[:0], room[len(room):][:s.offset-start]...)
		return err
	}
	j.bodies, j.src, j.base = loaded, loaded, start-int64(len(room))
	s.log, b.previous = s.log[:0], binary.LittleEndian.Uint32(loaded[len(loaded)-format.ChecksumSize:])
	return nil
}
