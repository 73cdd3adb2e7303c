package pipeline

import (
	"errors"
	"io"

	"github.com/aifvzip/aifvzip/format"
)

// A Reader does the work of aifv.Reader, whose methods say what these do.
type Reader struct {
	d decompressor

	// What remains to be delivered, in this order, ahead of the pending jobs:
	ready    []byte        // the rest of the current block
	blocks   []format.Item // the other verified blocks of its batch
	data     []byte        // their data
	batchErr error         // the error that follows those

	// err sticks. It is set to errPanicked before each step that runs the caller's code, and the
	// step's result replaces that, so it stays only if the step panics.
	err error
}

// Reset starts on r, which has only the bytes of split unless that is nil.
func (z *Reader) Reset(r io.Reader, config ReaderConfig, split *Split) error {
	z.d.stop()
	z.d.start(r, config)
	z.ready, z.blocks, z.data, z.batchErr, z.err = nil, nil, nil, nil, errPanicked
	z.err = z.findData(split)
	return z.err
}

// findData reads up to the first place where a block may come.
func (z *Reader) findData(split *Split) error {
	in := &z.d.input
	if in.source.r == nil {
		return ErrNoSource
	}
	if split != nil {
		in.startSplit(split)
	}
	for in.err == nil && !in.sawData {
		in.step(nil, true) // no block precedes a frame header
	}
	if in.err != nil {
		return z.d.salvage(in.err)
	}
	return nil
}

func (z *Reader) Multistream(ok bool) { z.d.input.singleFrame = !ok }

func (z *Reader) Read(p []byte) (n int, err error) {
	if z.err == nil && z.d.input.source.r == nil {
		z.err = ErrNoSource
	}
	if z.err == nil && len(z.ready) == 0 && len(p) > 0 {
		z.err = errPanicked
		n, z.err = z.nextBlock(p)
	}
	if n > 0 {
		return n, nil
	}
	n = copy(p, z.ready)
	z.ready = z.ready[n:]
	return n, z.err
}

func (z *Reader) Close() error {
	z.d.jobs.wait()
	if z.err == io.EOF || errors.Is(z.err, format.ErrTrailingData) {
		return nil
	}
	return z.err
}

// nextBlock decodes the next block into p and returns its size, or else sets z.ready to its data.
func (z *Reader) nextBlock(p []byte) (int, error) {
	place := func(j *decodeJob) error {
		// p is the caller's again after one block, so no later block may need it.
		if z.d.jobs.idle() && len(j.blocks) == 1 && j.blocks[0].Link == format.Lone && j.size <= len(p) {
			j.dst = p[:0]
		}
		return nil
	}
	for len(z.blocks) == 0 {
		if z.batchErr != nil {
			z.batchErr = z.d.salvage(z.batchErr)
		}
		if z.batchErr != nil {
			return 0, z.batchErr
		}
		j, err := z.d.next(place)
		switch {
		case err != nil:
			z.batchErr = err
		case j.dst == nil:
			z.blocks, z.data, z.batchErr = j.blocks, j.buffer[j.history:], j.err
		case j.err != nil:
			j.dst, z.batchErr = nil, j.err
		default:
			j.dst = nil
			return j.size, nil
		}
	}
	size := z.blocks[0].Size
	z.ready, z.data, z.blocks = z.data[:size], z.data[size:], z.blocks[1:]
	return 0, nil
}
