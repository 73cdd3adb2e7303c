package aifv

import (
	"io"

	"github.com/aifvzip/aifvzip/format"
)

const (
	// maxBatchBlocks bounds the memory for a batch of tiny blocks.
	maxBatchBlocks = 256
	// bufferPerWorker is how much may be buffered of an input that could block.
	bufferPerWorker = 2 << 20
	// maxFrameItem bounds what a Scanner reads for an item outside a data frame.
	maxFrameItem = format.MaxApplicationData + format.IndexOverhead
)

// A batcher divides an input into batches of blocks.
//
// It waits for the source or calls OnSkippable only when all the blocks before have
// been delivered, which is when it would with one worker. Ahead of that it takes only
// what the source has available.
type batcher struct {
	options ReaderOptions
	source  source
	scanner format.Scanner
	src     []byte // the whole input, if it is decoded where it lies

	item        format.Item // the latest
	held        bool        // item has not been dealt with
	available   int64       // the offset up to which it may read ahead
	size        int64       // of all the blocks so far, decoded
	sawData     bool        // a data frame has begun
	singleFrame bool        // its end is the end of the input
	err         error       // follows those blocks
}

func (b *batcher) reset(r io.Reader, options ReaderOptions) {
	b.options, b.source, b.src = options, source{r: r, buffer: b.source.buffer}, nil
	b.scanner.Reset(&b.source, 0)
	b.held, b.available, b.size, b.sawData, b.singleFrame, b.err = false, 0, 0, false, false, nil
}

// fill gives j the next blocks. If idle, no job is pending, and j gets at least one
// unless b.err is set.
func (b *batcher) fill(j *decodeJob, idle bool) {
	j.reset(b.src)
	for j.size < batchSize && len(j.blocks) < maxBatchBlocks && b.step(j, idle && j.size == 0) {
	}
}

// step deals with one item, adding it to j if it is a block. It reports false at an
// error, or if it would have to wait and may not.
func (b *batcher) step(j *decodeJob, mayWait bool) bool {
	item := &b.item
	if !b.held {
		most := int64(maxFrameItem)
		if item.Kind == format.FrameStart || item.Kind == format.Block {
			most = format.MaxEndMarkerSize // no block header is longer
		}
		if b.err != nil || !mayWait && item.End()+most > b.available {
			return false
		}
		*item, b.err = b.scanner.Next()
	}
	callback := item.Kind == format.Application && b.options.OnSkippable != nil
	if b.held = b.err == nil && !mayWait && (callback || item.End() > b.available); b.held {
		return false
	}
	switch {
	case callback:
		b.err = wrapEOF(b.options.OnSkippable(item.Tag, item.Data))
	case item.Kind == format.FrameStart:
		b.sawData = true
	case item.Kind == format.FrameEnd && b.singleFrame:
		b.err = io.EOF
	case item.Kind == format.Block && int64(item.Size) > b.options.MaxSize-b.size:
		b.err = tooLarge(item, b.options.MaxSize)
	case item.Kind == format.Block:
		b.err = j.load(&b.scanner, item)
		b.size += int64(item.Size)
		if workers := b.options.Concurrency; mayWait && workers > 1 && b.src == nil {
			if b.singleFrame {
				workers = 0 // a buffer would take bytes that follow the frame
			}
			b.available = b.source.available(item.End(), workers*bufferPerWorker)
		}
	}
	return b.err == nil
}
