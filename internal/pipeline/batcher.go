package pipeline

import (
	"io"
	"math"

	"github.com/aifvzip/aifvzip/format"
)

const (
	// A batch that has enoughBlocks starts no further group. At maxBlocks it ends even within a
	// group, which bounds the memory for block headers. That still leaves room for a whole group
	// that was flushed every 64 bytes.
	enoughBlocks = 256
	maxBlocks    = enoughBlocks + FlushedGroupSize/64
	// bufferPerWorker is how much may be buffered of an input that could block.
	bufferPerWorker = DefaultGroupSize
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
	scanner format.Scanner
	usage   Usage  // counts each stream as a use
	src     []byte // the whole input, if it is decoded where it lies

	item        format.Item // the latest that was scanned
	held        bool        // item has not been dealt with
	available   int64       // the offset up to which it may read ahead
	room        int64       // the decoded size up to which it may read ahead
	size        int64       // the decoded size of all the blocks so far
	group       int         // the decoded size of the latest group so far, or 0 if it is known to have ended
	sawData     bool        // a data frame has begun
	singleFrame bool        // the input ends with the first data frame
	err         error       // is to be reported after the blocks so far
}

func (b *batcher) reset(r io.Reader, config ReaderConfig) {
	*b = batcher{config: config, source: source{r: r, buffer: b.source.buffer}, scanner: b.scanner, usage: b.usage, room: math.MaxInt64}
	b.scanner.Reset(&b.source, 0)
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
		b.sawData = true
		_, b.err = DictionaryOf(item, b.config.Dictionaries)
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
			b.available = b.source.available(item.End(), workers*bufferPerWorker)
		}
	}
	return b.err == nil
}

// nextIsAvailable reports whether the next item can be scanned without waiting.
func (b *batcher) nextIsAvailable() bool {
	most := int64(maxFrameItem)
	if b.item.Kind == format.FrameStart || b.item.Kind == format.Block {
		most = format.MaxEndMarkerSize // no block header is longer
	}
	return b.item.Offset+int64(b.item.Length)+most <= b.available
}

// scan reads the next item.
func (b *batcher) scan() {
	b.item, b.err = b.scanner.Next()
	if b.item.Link != format.Linked {
		b.group = 0
	}
	b.usage.Add(max(b.item.Size, b.item.Length))
}

// fits reports whether the latest item may join j without waiting for the jobs before.
func (b *batcher) fits(j *decodeJob) bool {
	switch {
	case int64(b.item.Size) > b.room-b.size:
		return false
	case b.item.Link == format.Linked:
		return j.size > 0 && len(j.blocks) < maxBlocks
	}
	// The history counts too. Otherwise the short end of one group could be followed by a whole
	// other, and the job's buffer would have to hold both.
	return j.history+j.size < BatchSize && len(j.blocks) < enoughBlocks
}

// load adds the latest item, a block, to j.
func (b *batcher) load(j *decodeJob) {
	if j.size == 0 {
		j.history = b.group
	}
	b.err = j.load(&b.scanner, &b.item)
	if b.err != nil {
		return
	}
	b.size += int64(b.item.Size)
	if b.item.Link != format.Lone {
		b.group += b.item.Size
	}
}
