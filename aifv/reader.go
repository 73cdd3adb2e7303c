package aifv

import (
	"errors"
	"io"
	"slices"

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
	d decompressor

	// What remains to be delivered, in this order, ahead of the pending jobs:
	ready    []byte        // the rest of the current block
	blocks   []format.Item // the other verified blocks of its batch
	data     []byte        // their data
	batchErr error         // the error of the block after those

	// err sticks. It is set to errPanicked before each step that runs the caller's code, and the
	// step's result replaces that, so it stays only if the step panics.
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
	options, err := o.checked()
	if err != nil {
		return nil, err
	}
	z := new(Reader)
	options.Dictionaries = slices.Clone(options.Dictionaries)
	z.d.input.options = options
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset discards the Reader's state and starts on r as [NewReader] does. It turns
// Multistream back on. It keeps the options, and the memory unless that has long
// been more than the streams need.
func (z *Reader) Reset(r io.Reader) error {
	in := &z.d.input
	options, _ := in.options.checked() // fills in those of the zero value
	z.d.reset(r, options)
	z.ready, z.blocks, z.data, z.batchErr, z.err = nil, nil, nil, nil, nil
	for z.usable() && !in.sawData {
		z.err = errPanicked
		in.step(nil, true) // no block precedes a frame header
		z.err = in.err
	}
	return z.err
}

// Multistream says whether to read on after the end of a data frame, as the
// Reader does by default. If not, it returns io.EOF there and leaves the rest of
// the source unread, from any index on. Reset then moves to the next data frame.
// Call it before the first Read.
func (z *Reader) Multistream(ok bool) {
	z.d.input.singleFrame = !ok
}

// Read decompresses into p, from one block. It never waits for the source while
// it has bytes to give.
func (z *Reader) Read(p []byte) (n int, err error) {
	if z.usable() && len(z.ready) == 0 && len(p) > 0 {
		z.err = errPanicked
		if n, z.err = z.nextBlock(p); n > 0 {
			return n, nil
		}
	}
	n = copy(p, z.ready)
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
			_, z.err = z.nextBlock(nil)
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
	z.d.jobs.wait()
	if z.err == io.EOF || errors.Is(z.err, ErrTrailingData) {
		return nil
	}
	return z.err
}

// usable reports whether z may have more to give; if not, z.err says why.
func (z *Reader) usable() bool {
	if z.err == nil && z.d.input.source.r == nil {
		z.err = errNoSource
	}
	return z.err == nil
}

// nextBlock decodes the next block into p and returns its size, or else sets z.ready to its data.
func (z *Reader) nextBlock(p []byte) (int, error) {
	for len(z.blocks) == 0 {
		if z.batchErr != nil {
			z.d.jobs.reset(z.d.jobs.workers) // nothing after the damage is wanted
			return 0, z.batchErr
		}
		j, err := z.d.next(func(j *decodeJob) {
			// p is the caller's again after one block, so no later block may need it.
			if z.d.jobs.idle() && len(j.blocks) == 1 && j.blocks[0].Link == format.Lone && j.size <= len(p) {
				j.dst = p[:0]
			}
		})
		if err != nil {
			return 0, err
		}
		if j.dst != nil {
			j.dst = nil
			return j.size, j.err
		}
		z.blocks, z.data, z.batchErr = j.blocks, j.buffer[j.history:], j.err
	}
	size := z.blocks[0].Size
	z.ready, z.data, z.blocks = z.data[:size], z.data[size:], z.blocks[1:]
	return 0, nil
}
