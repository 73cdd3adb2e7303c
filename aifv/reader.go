package aifv

import (
	"errors"
	"io"
	"math"

	"github.com/aifvzip/aifvzip/aifv/internal/block"
)

// A Reader decompresses a series of frames. It delivers no byte of a block
// before it has verified the whole block. Errors stick, and so does io.EOF.
//
// The source is read only during the Reader's methods, on the caller's
// goroutine, and only when there is nothing left to deliver. By default the
// Reader asks for no byte past the block or frame in hand. That takes three reads
// for each block, so buffer a source of many tiny blocks.
//
// A Reader is not safe for concurrent use. Its zero value is ready for Reset.
type Reader struct {
	batcher batcher
	jobs    queue[decodeJob, block.Decoder, *decodeJob]

	// What remains to be delivered, in this order, ahead of the pending jobs:
	ready    []byte       // the rest of the current block
	blocks   []codedBlock // the other verified blocks of its batch
	data     []byte       // their data
	batchErr error        // the error of the block after those

	err error
}

// NewReader returns a Reader that decompresses r with the default options. It
// reads up to the header of the first data frame, and returns io.EOF if r ends
// without one.
func NewReader(r io.Reader) (*Reader, error) {
	return NewReaderOptions(r, nil)
}

// NewReaderOptions is like [NewReader] with options. If one is invalid, the
// error names it.
func NewReaderOptions(r io.Reader, o *ReaderOptions) (*Reader, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	z := &Reader{batcher: batcher{options: o.withDefaults()}}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset discards the Reader's state and starts on r as [NewReader] does. It
// keeps the options and the memory, and turns Multistream back on.
func (z *Reader) Reset(r io.Reader) error {
	b := &z.batcher
	b.options = b.options.withDefaults()
	z.jobs.reset(b.options.Concurrency)
	z.ready, z.blocks, z.data, z.batchErr, z.err = nil, nil, nil, nil, nil
	// Nothing is read ahead until the caller has had the chance to call Multistream.
	b.input = inputBuffer{source: r, memory: b.input.memory}
	b.reset()
	for z.usable() && !b.sawData {
		z.err = errPanicked
		z.err = b.step(nil, 0) // no block precedes a frame header
	}
	z.Multistream(true)
	return z.err
}

// Multistream says whether to read on after the end of a data frame, as the
// Reader does by default. If not, it returns io.EOF there and leaves the rest of
// the source unread, from any index on. Reset then moves to the next data frame.
// Call it before the first Read.
//
// To stop exactly there the Reader cannot read ahead, so it uses one worker.
func (z *Reader) Multistream(ok bool) {
	z.batcher.singleFrame = !ok
	z.batcher.input.workers = 1
	if ok {
		z.batcher.input.workers = z.jobs.workers
	}
}

// Read decompresses into p, from one block. It never waits for the source while
// it has bytes to give.
func (z *Reader) Read(p []byte) (int, error) {
	if z.usable() && len(z.ready) == 0 && len(p) > 0 {
		z.err = errPanicked
		z.err = z.nextBlock(p)
	}
	n := copy(p, z.ready)
	z.ready = z.ready[n:]
	return n, z.err
}

// WriteTo decompresses the rest of the input to w, with a Write for each block.
func (z *Reader) WriteTo(w io.Writer) (total int64, err error) {
	for z.usable() {
		z.err = errPanicked
		if ready := z.ready; len(ready) > 0 {
			var n int
			z.ready = nil
			n, z.err = write(w, ready)
			total += int64(n)
		} else {
			z.err = z.nextBlock(nil)
		}
	}
	if z.err == io.EOF {
		return total, nil
	}
	return total, z.err
}

// Close waits for any blocks that are being decoded, and returns the error that
// ended the reading, if that was not io.EOF or [ErrTrailingData]. It leaves the
// source open. Only reading to io.EOF shows that the input is whole.
func (z *Reader) Close() error {
	z.jobs.wait()
	if z.err == io.EOF || errors.Is(z.err, ErrTrailingData) {
		return nil
	}
	return z.err
}

// usable reports whether z may have more to give; if not, z.err says why.
func (z *Reader) usable() bool {
	if z.err == nil && z.batcher.input.source == nil {
		z.err = errNoSource
	}
	return z.err == nil
}

// nextBlock sets z.ready to the next block's data, which may lie at the start of p.
func (z *Reader) nextBlock(p []byte) error {
	for len(z.blocks) == 0 {
		if z.batchErr != nil {
			return z.batchErr
		}
		if err := z.addJobs(p); err != nil {
			return err
		}
		j := z.jobs.finish()
		z.blocks, z.data, z.batchErr = j.blocks[:j.verified], j.dst, j.err
		j.dst = nil
	}
	size := z.blocks[0].Size
	z.ready, z.data, z.blocks = z.data[:size], z.data[size:], z.blocks[1:]
	return nil
}

// addJobs queues as many jobs as it can. Unless it fails, one is then pending.
func (z *Reader) addJobs(p []byte) error {
	b := &z.batcher
	for !z.jobs.full() && (z.jobs.pending == 0 || !b.stalled) {
		j, first := z.jobs.next().reset(), z.jobs.pending == 0
		if first {
			if err := b.first(j); err != nil {
				return err
			}
		}
		if b.extend(j, math.MaxInt); j.size == 0 {
			break
		}
		if first && len(j.blocks) == 1 && j.size <= len(p) {
			j.dst = p // the oldest job ends before Read returns
		} else {
			j.buffer = resize(j.buffer, j.size)
			j.dst = j.buffer
		}
		z.jobs.add()
	}
	return nil
}
