package aifv

import (
	"errors"
	"io"
	"math"

	"github.com/aifvzip/aifvzip/format"
)

// maxBatchBlocks bounds the memory for a batch of tiny blocks.
const maxBatchBlocks = 256

// errStalled ends a batch. No caller sees it.
var errStalled = errors.New("aifv: the pending blocks must be delivered first")

// A batcher divides an input into batches of blocks, for a Reader or for Decode.
//
// Whatever a caller can observe happens in [batcher.first], when all the blocks
// before have been delivered: reading the source, calling OnSkippable, and errors.
// That is where it happens with one worker, so it does with any number.
type batcher struct {
	options ReaderOptions
	input   inputBuffer
	scanner format.Scanner

	size        int64 // of all the blocks so far, decoded
	sawData     bool  // a data frame has begun
	singleFrame bool  // its end is the end of the input
	stalled     bool  // only first can take the next item
}

// reset starts on the input that b.input has been given.
func (b *batcher) reset() {
	b.scanner.Reset(&b.input, 0)
	b.size, b.sawData, b.singleFrame = 0, false, false
}

// first adds the next block to j, which is empty. No job may be pending.
func (b *batcher) first(j *decodeJob) error {
	b.stalled = b.options.Concurrency <= 1
	for len(j.blocks) == 0 {
		if err := b.step(j, math.MaxInt); err != nil {
			return err
		}
	}
	return nil
}

// extend adds blocks to j until it has a batch, or until the next block is not
// buffered, would take j past room bytes, or lies beyond something for first.
func (b *batcher) extend(j *decodeJob, room int) {
	b.input.frozen = true
	for !b.stalled && j.size < batchSize && len(j.blocks) < maxBatchBlocks {
		if before := *b; b.step(j, room) != nil {
			*b = before
			b.stalled = true
		}
	}
	b.input.frozen = false
}

// step takes one item of the input, and adds it to j if it is a block.
func (b *batcher) step(j *decodeJob, room int) error {
	item, err := b.scanner.Next()
	switch {
	case err != nil:
		return err
	case item.Kind == format.FrameStart:
		b.sawData = true
	case item.Kind == format.FrameEnd && b.singleFrame:
		return io.EOF
	case item.Kind == format.Application && b.options.OnSkippable != nil:
		if b.input.frozen {
			return errStalled
		}
		return wrapEOF(b.options.OnSkippable(item.Tag, item.Data))
	case item.Kind == format.Block:
		if int64(item.Size) > b.options.MaxSize-b.size {
			return tooLarge(&item, b.options.MaxSize)
		}
		if item.Size > room-j.size {
			return errStalled
		}
		src, err := b.input.peek(item.ContentSize + format.ChecksumSize)
		if err != nil {
			return noEOF(err)
		}
		j.blocks = append(j.blocks, codedBlock{item, src[:cap(src)]})
		j.size += item.Size
		b.size += int64(item.Size)
	}
	return nil
}
