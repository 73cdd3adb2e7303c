package aifv

import (
	"fmt"
	"io"

	"github.com/aifvzip/aifvzip/aifv/internal/block"
	"github.com/aifvzip/aifvzip/format"
)

// A Writer compresses what is written to it. It holds back up to a block for
// each worker, so the output is complete only after Close.
//
// The first error of the destination sticks. The destination is written to only
// during the Writer's methods, on the caller's goroutine. A Writer is not safe
// for concurrent use. Its zero value is ready for Reset.
type Writer struct {
	config writerConfig
	sink   io.Writer
	err    error

	jobs     queue[encodeJob, *encodeJob]
	buffered int // bytes in the buffer of the next job

	started  bool   // a data frame has been opened
	inFrame  bool   // and not yet closed
	position uint64 // bytes of this frame that jobs have been given
	offset   int64  // bytes of this frame that the sink has been given
	index    sample[format.Checkpoint]
	scratch  []byte // for all but blocks
}

// An encodeJob codes up to BlockSize bytes.
type encodeJob struct {
	encoder  block.Encoder
	options  block.Options
	buffer   []byte // collects small writes
	src      []byte // in buffer or in the caller's slice
	position uint64
	out      []byte
}

func (j *encodeJob) run() {
	j.out = j.encoder.Encode(j.src, j.position, j.options)
	j.src = nil
}

// NewWriter returns a Writer that compresses to w with the default options.
func NewWriter(w io.Writer) *Writer {
	z := new(Writer)
	z.Reset(w)
	return z
}

// NewWriterLevel is like [NewWriter] with a level: DefaultCompression,
// NoCompression, HuffmanOnly, or from BestSpeed to BestCompression.
func NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	z, err := NewWriterOptions(w, &WriterOptions{Level: level})
	if err == nil && level == NoCompression {
		z.config.block.Level = 0
		z.config.blockSize = z.config.block.Size()
	}
	return z, err
}

// NewWriterOptions is like [NewWriter] with options. Its error names the field
// that is invalid.
func NewWriterOptions(w io.Writer, o *WriterOptions) (*Writer, error) {
	config, err := o.config()
	if err != nil {
		return nil, err
	}
	z := &Writer{config: config}
	z.Reset(w)
	return z, nil
}

// Reset discards the Writer's state and makes it compress to w. It keeps the
// options and the memory.
func (z *Writer) Reset(w io.Writer) {
	if z.config == (writerConfig{}) {
		z.config = defaultConfig
	}
	z.jobs.reset(z.config.workers)
	z.sink, z.err, z.buffered = w, nil, 0
	z.started, z.inFrame, z.position = false, false, 0
}

// Write compresses p, which the caller may reuse as soon as it returns.
func (z *Writer) Write(p []byte) (int, error) {
	size := z.config.blockSize
	n := 0
	for z.usable() && n < len(p) {
		// Whole blocks are coded where they lie, provided that enough follow
		// to push them out of the queue before Write returns.
		if z.buffered == 0 && len(p)-n >= z.config.workers*size {
			z.submit(p[n : n+size])
			n += size
			continue
		}
		copied := copy(z.space(len(p)-n), p[n:])
		z.advance(copied)
		n += copied
	}
	return n, z.err
}

// ReadFrom compresses all that r holds, reading straight into the Writer's
// blocks. An error from r does not stick.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	var total int64
	for z.usable() {
		n, err := r.Read(z.space(1))
		total += int64(n)
		z.advance(n)
		if err == io.EOF {
			break
		}
		if err != nil && z.err == nil {
			return total, err
		}
	}
	return total, z.err
}

// Flush ends the current block and writes out all that is held back, so that a
// Reader can deliver everything written so far. Short blocks compress less well.
func (z *Writer) Flush() error {
	if !z.usable() {
		return z.err
	}
	if !z.started {
		z.openFrame()
	}
	z.drain()
	return z.err
}

// WriteSkippable writes the application's own data, less than 4 MiB of it, in a
// frame that readers skip or hand to [ReaderOptions.OnSkippable]. The tag is the
// application's to choose. It ends any open data frame, and the next Write
// opens another.
func (z *Writer) WriteSkippable(tag byte, data []byte) error {
	if !z.usable() {
		return z.err
	}
	if len(data) > format.MaxApplicationData {
		return fmt.Errorf("aifv: %d bytes do not fit in a skippable frame: the most is %d", len(data), format.MaxApplicationData)
	}
	z.closeFrame()
	z.scratch = format.AppendApplicationFrame(z.scratch[:0], tag, data)
	z.emit(z.scratch)
	return z.err
}

// Close writes out all that is held back and ends the frame. It leaves the
// destination open. A second Close writes nothing.
func (z *Writer) Close() error {
	if z.err == errClosed {
		return nil
	}
	if z.Flush() == nil {
		z.closeFrame()
	}
	if z.err != nil {
		return z.err
	}
	z.err = errClosed
	return nil
}

// usable reports whether z can take more; if not, z.err says why.
func (z *Writer) usable() bool {
	if z.err == nil && z.sink == nil {
		z.err = errNoSink
	}
	return z.err == nil
}

// space returns the free part of the next job's buffer, which it first grows
// to take want more bytes, or as many as fit in the block.
func (z *Writer) space(want int) []byte {
	const minBuffer, growth = 1 << 10, 4
	j, size := z.jobs.next(), z.config.blockSize
	if need := z.buffered + min(want, size-z.buffered); need > len(j.buffer) {
		// A stream that has filled one block will likely fill the next.
		n := min(max(need, growth*len(j.buffer), minBuffer, z.jobs.pending*size), size)
		j.buffer = withCapacity(j.buffer[:z.buffered], n)[:n]
	}
	return j.buffer[z.buffered:]
}

// advance accounts for n bytes put in space.
func (z *Writer) advance(n int) {
	if z.buffered += n; z.buffered == z.config.blockSize {
		z.submitBuffer()
	}
}

func (z *Writer) submitBuffer() {
	src := z.jobs.next().buffer[:z.buffered]
	z.buffered = 0
	z.submit(src)
}

// submit starts the next job on src, and leaves the queue with room for another.
func (z *Writer) submit(src []byte) {
	z.openFrame()
	if z.err != nil {
		return
	}
	j := z.jobs.next()
	j.src, j.position, j.options = src, z.position, z.config.block
	z.position += uint64(len(src))
	z.jobs.start(len(src))
	if z.jobs.full() {
		z.retire()
	}
}

// retire writes the blocks of the oldest job.
func (z *Writer) retire() {
	j := z.jobs.finish()
	if z.config.index {
		z.index.add(format.Checkpoint{Offset: z.offset, Position: j.position})
	}
	z.emit(j.out)
}

// drain codes and writes all that is held back.
func (z *Writer) drain() {
	if z.buffered > 0 && z.err == nil {
		z.submitBuffer()
	}
	z.jobs.crew.dismiss()
	for z.jobs.pending > 0 {
		z.retire()
	}
}

func (z *Writer) openFrame() {
	if z.inFrame {
		return
	}
	z.started, z.inFrame, z.position, z.offset = true, true, 0, 0
	z.index.reset()
	z.scratch = z.config.block.Format.AppendFrameHeader(z.scratch[:0])
	z.emit(z.scratch)
}

func (z *Writer) closeFrame() {
	z.drain()
	if !z.inFrame {
		return
	}
	z.inFrame = false
	z.scratch = format.AppendEndMarker(z.scratch[:0], z.position)
	if z.config.index {
		end := format.Checkpoint{Offset: z.offset, Position: z.position}
		z.scratch = format.AppendIndex(z.scratch, z.index.end(end))
	}
	z.emit(z.scratch)
}

// emit writes p to the sink. On failure it abandons the jobs, which may be
// reading the caller's slice.
func (z *Writer) emit(p []byte) {
	if z.err != nil {
		return
	}
	var n int
	n, z.err = write(z.sink, p)
	z.offset += int64(n)
	if z.err != nil {
		z.jobs.reset(z.config.workers)
	}
}

// write is w.Write with a short write made an error.
func write(w io.Writer, p []byte) (int, error) {
	n, err := w.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	return n, failure(err)
}
