package aifv

import (
	"io"

	"github.com/aifvzip/aifvzip/format"
)

// A Reader decompresses a series of frames. It delivers no byte of a block
// before it has verified the whole block. Errors stick, and so does io.EOF.
//
// The source is read only during the Reader's methods, on the caller's
// goroutine, and never past the block or frame in hand. That takes three reads
// for each block, so buffer a source of many tiny blocks. A Reader is not safe
// for concurrent use. Its zero value is ready for Reset.
type Reader struct {
	options     ReaderOptions
	source      io.Reader
	seekable    bool // probed only if there are several workers
	singleFrame bool

	scanner format.Scanner
	held    format.Item // scanned and not yet dealt with, unless its Kind is 0
	size    int64       // of the blocks scanned so far
	scanErr error       // what follows the pending jobs

	jobs  queue[decodeJob, *decodeJob]
	relay relay
	ready []byte // verified and not yet delivered
	err   error  // what follows ready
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
	z := &Reader{options: options}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset discards the Reader's state and starts on r as [NewReader] does. It
// keeps the options and the memory, and turns Multistream back on.
func (z *Reader) Reset(r io.Reader) error {
	z.jobs.reset(workerCount(z.options.Concurrency))
	z.scanner.Reset(r, 0)
	z.source, z.seekable, z.singleFrame = r, false, false
	z.held, z.size, z.scanErr, z.ready, z.err = format.Item{}, 0, nil, nil, nil
	if !z.usable() {
		return z.err
	}
	if seeker, ok := r.(io.Seeker); ok && z.jobs.workers > 1 {
		_, err := seeker.Seek(0, io.SeekCurrent)
		z.seekable = err == nil
	}
	for {
		item, err := z.scanner.Next()
		if err == nil && z.options.wants(&item) {
			err = z.options.hand(&item)
		}
		if err != nil || item.Kind == format.FrameStart {
			z.err = err
			return err
		}
	}
}

// Multistream says whether to read on after the end of a data frame, as the
// Reader does by default. If not, it returns io.EOF there and leaves the rest of
// the source unread, from any index on. Reset then moves to the next data frame.
// Call it before the first Read.
func (z *Reader) Multistream(ok bool) {
	z.singleFrame = !ok
}

// Read decompresses into p. It never waits for the source while it has bytes to
// give, so it decodes several blocks at once only from a source that can seek
// or has a Len method, such as a file or a bytes.Buffer. WriteTo does so from any.
func (z *Reader) Read(p []byte) (int, error) {
	if len(z.ready) == 0 {
		if !z.usable() || len(p) == 0 {
			return 0, z.err
		}
		for !z.jobs.full() && z.load(false) {
			j := z.jobs.next()
			if size := j.item.Size; z.jobs.workers == 1 && size <= len(p) {
				j.dst = p[:size:size]
				j.run()
				j.dst = nil
				if z.err = j.err; z.err != nil {
					return 0, z.err
				}
				return size, nil
			}
			j.useBuffer()
			z.jobs.start(j.item.Size)
		}
		if z.retire(); z.err != nil {
			return 0, z.err
		}
	}
	n := copy(p, z.ready)
	z.ready = z.ready[n:]
	return n, nil
}

// WriteTo decompresses the rest of the input to w, with a Write for each block.
// With a Concurrency above 1 those come from the workers, one at a time and all
// before WriteTo returns, and an error waits for any Read of the source to end.
func (z *Reader) WriteTo(w io.Writer) (int64, error) {
	var total int64
	// First come the blocks that Read has started on.
	for z.usable() && (len(z.ready) > 0 || z.jobs.pending > 0) {
		if len(z.ready) == 0 {
			z.retire()
			continue
		}
		var n int
		n, z.err = write(w, z.ready)
		total += int64(n)
		z.ready = nil
	}

	z.relay.reset(w)
	for z.err == nil {
		if z.jobs.full() || !z.load(true) {
			z.retire()
			z.ready = nil // the job has written it
			continue
		}
		j := z.jobs.next()
		j.useBuffer()
		j.relay, j.ticket = &z.relay, z.relay.issued
		z.relay.issued++
		z.jobs.start(j.item.Size)
	}
	z.jobs.reset(z.jobs.workers)
	z.relay.sink = nil
	total += z.relay.written
	if z.err == io.EOF {
		return total, nil
	}
	return total, z.err
}

// Close waits for any blocks that are being decoded, and returns the error that
// ended the reading, if that was not io.EOF. It leaves the source open. Only
// reading to io.EOF shows that the input is whole.
func (z *Reader) Close() error {
	z.jobs.wait()
	if z.err == io.EOF {
		return nil
	}
	return z.err
}

// usable reports whether z may have more to give; if not, z.err says why.
func (z *Reader) usable() bool {
	if z.err == nil && z.source == nil {
		z.err = errNoSource
	}
	return z.err == nil
}

// load reads the next block into the next job. It reports false if there is no
// block, or if the pending jobs have to be delivered first. Unless they deliver
// themselves, it does not keep them waiting for the source.
func (z *Reader) load(selfDelivering bool) bool {
	item := &z.held
	for z.scanErr == nil {
		if item.Kind == 0 {
			if z.jobs.pending > 0 && !selfDelivering && !z.sourceIsReady() {
				return false
			}
			*item, z.scanErr = z.scanner.Next()
		}
		switch {
		case item.Kind == format.Block && int64(item.Size) > z.options.limit()-z.size:
			z.scanErr = tooLarge(item, z.options.limit())
		case item.Kind == format.Block:
			z.size += int64(item.Size)
			z.scanErr = z.jobs.next().load(&z.scanner, item)
			item.Kind = 0
			return z.scanErr == nil
		case item.Kind == format.FrameEnd && z.singleFrame:
			z.scanErr = io.EOF
		case z.options.wants(item):
			if z.jobs.pending > 0 {
				return false
			}
			z.scanErr = z.options.hand(item)
		}
		item.Kind = 0
	}
	return false
}

// sourceIsReady reports whether the source holds its bytes already, as a pipe or
// a connection may not.
func (z *Reader) sourceIsReady() bool {
	if buffer, ok := z.source.(interface{ Len() int }); ok {
		return buffer.Len() > 0
	}
	return z.seekable
}

// retire sets z.ready to the oldest pending block, or z.err to what comes instead.
func (z *Reader) retire() {
	if z.jobs.pending == 0 {
		z.jobs.crew.dismiss()
		z.err = z.scanErr
		return
	}
	j := z.jobs.finish()
	if z.err = j.err; z.err == nil {
		z.ready = j.dst
	}
}
