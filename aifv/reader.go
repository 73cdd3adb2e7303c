package aifv

import (
	"errors"
	"io"

	"github.com/aifvzip/aifvzip/aifv/internal/decode"
	"github.com/aifvzip/aifvzip/format"
)

// A Reader decompresses a series of frames. It delivers no byte of a block
// before it has verified the whole block. Errors stick, and so does io.EOF.
//
// The source is read only during the Reader's methods, on the caller's
// goroutine. By default the Reader asks for no byte past the block or frame in
// hand. That takes three reads for each block, so buffer a source of many tiny
// blocks.
//
// A Reader is not safe for concurrent use. Its zero value is ready for Reset.
type Reader struct {
	input batcher
	jobs  queue[decodeJob, decode.Decoder, *decodeJob]

	// What remains to be delivered, in this order, ahead of the pending jobs:
	ready    []byte        // the rest of the current block
	blocks   []format.Item // the other verified blocks of its batch
	data     []byte        // their data
	batchErr error         // the error of the block after those

	taken int64 // bytes of all the blocks up to the current one
	err   error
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
	options, err := o.checked()
	if err != nil {
		return nil, err
	}
	z := &Reader{input: batcher{options: options}}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset discards the Reader's state and starts on r as [NewReader] does. It
// keeps the options and the memory, and turns Multistream back on.
func (z *Reader) Reset(r io.Reader) error {
	options, _ := z.input.options.checked() // fills in those of the zero value
	z.reset(r, options)
	for z.usable() && !z.input.sawData {
		z.err = errPanicked
		z.input.step(nil, true) // no block precedes a frame header
		z.err = z.input.err
	}
	return z.err
}

// reset keeps z's buffers, and no reference to the memory of its last caller.
func (z *Reader) reset(r io.Reader, options ReaderOptions) {
	z.jobs.reset(options.Concurrency)
	for _, s := range z.jobs.slots {
		s.job.reset(nil)
	}
	z.ready, z.blocks, z.data, z.batchErr, z.taken, z.err = nil, nil, nil, nil, 0, nil
	z.input.reset(r, options)
}

// Multistream says whether to read on after the end of a data frame, as the
// Reader does by default. If not, it returns io.EOF there and leaves the rest of
// the source unread, from any index on. Reset then moves to the next data frame.
// Call it before the first Read.
func (z *Reader) Multistream(ok bool) {
	z.input.singleFrame = !ok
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
// [io.Copy] calls it, and so bypasses the Read method of a type that embeds a Reader.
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
	if z.err == nil && z.input.source.r == nil {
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
		if z.addJobs(p); z.jobs.pending == 0 {
			return z.input.err
		}
		j := z.jobs.finish()
		z.blocks, z.data, z.batchErr = j.blocks, j.dst, j.err
	}
	size := z.blocks[0].Size
	z.ready, z.data, z.blocks = z.data[:size], z.data[size:], z.blocks[1:]
	z.taken += int64(size)
	return nil
}

// addJobs queues as many jobs as it can. The next block belongs at the start of p.
func (z *Reader) addJobs(p []byte) {
	for !z.jobs.full() {
		j, ahead := z.jobs.next(), z.input.size-z.taken
		if z.input.fill(j, z.jobs.pending == 0); j.size == 0 {
			return
		}
		// Decode outlasts all its jobs, but Read returns after one block.
		if z.input.src != nil || ahead == 0 && len(j.blocks) == 1 {
			j.setOutput(p[min(ahead, int64(len(p))):])
		} else {
			j.setOutput(nil)
		}
		z.jobs.add()
	}
}
