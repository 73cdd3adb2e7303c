package aifv

import (
	"fmt"
	"io"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/block"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A Writer compresses what is written to it. It holds data back, so the output is
// complete only after Close, and a failure of the destination may not show until
// Flush or Close.
//
// The destination is written to only during the Writer's methods, on the caller's
// goroutine. Its first error sticks. A Writer is not safe for concurrent use. Its
// zero value is ready for Reset.
type Writer struct {
	config writerConfig
	sink   io.Writer
	err    error

	jobs     queue[encodeJob, block.Encoder, *encodeJob]
	buffered int // bytes in the buffer of the next job

	started  bool   // a data frame has been opened
	inFrame  bool   // and not yet closed
	position uint64 // bytes of this frame that jobs have been given
	offset   int64  // bytes of this frame that the sink has been given
	index    downsampler[format.Checkpoint]
	scratch  []byte // for output other than blocks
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
		z.config.chunkSize = z.config.block.Size()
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

// Write compresses p, which the caller may reuse as soon as it returns. With an
// error the count is 0, as with compress/gzip.
func (z *Writer) Write(p []byte) (int, error) {
	err := z.do(func() {
		// A Write with a chunk for each worker is coded where it lies, and leaves no
		// more unwritten than one worker would. Smaller ones are collected into batches.
		rest, chunk := p, z.config.chunkSize
		if len(p) >= z.config.workers*chunk {
			head := (chunk - z.buffered%chunk) % chunk
			tail := len(p) - (len(p)-head)%chunk
			z.collect(p[:head])
			z.encodeInPlace(p[head:tail])
			rest = p[tail:]
		}
		z.collect(rest)
	})
	if err != nil {
		return 0, err
	}
	return len(p), nil
}

// ReadFrom compresses all that r holds, reading straight into the Writer's
// buffers. An error from r does not stick. [io.Copy] calls it, and so bypasses the
// Write method of a type that embeds a Writer.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	var total int64
	for z.usable() {
		n, err := r.Read(z.space(1))
		total += int64(n)
		if z.do(func() { z.advance(n) }) != nil || err == io.EOF {
			break
		}
		if err != nil {
			return total, err
		}
	}
	return total, z.err
}

// Flush ends the current block and writes out all that is held back, so that a
// Reader can deliver everything written so far. No block refers to an earlier one,
// so frequent flushes compress much worse. After Close it does nothing.
func (z *Writer) Flush() error {
	if z.err == errClosed {
		return nil
	}
	return z.do(func() {
		if !z.started {
			z.openFrame()
		}
		z.drain()
	})
}

// WriteSkippable writes the application's own data, less than 4 MiB of it, in a
// frame that readers skip or hand to [ReaderOptions.OnSkippable]. The tag is the
// application's to choose. It ends any open data frame, and the next Write
// opens another.
func (z *Writer) WriteSkippable(tag byte, data []byte) error {
	if z.usable() && len(data) > format.MaxApplicationData {
		return fmt.Errorf("aifv: %d bytes do not fit in a skippable frame: the most is %d", len(data), format.MaxApplicationData)
	}
	return z.do(func() {
		z.closeFrame()
		z.scratch = format.AppendApplicationFrame(z.scratch[:0], tag, data)
		z.emit(z.scratch)
	})
}

// Close writes out all that is held back and ends the frame. It leaves the
// destination open. A second Close writes nothing.
func (z *Writer) Close() error {
	if err := z.Flush(); err != nil || z.err == errClosed {
		return err
	}
	if err := z.do(z.closeFrame); err != nil {
		return err
	}
	z.err = errClosed
	return nil
}

// do calls f if z is usable, and returns z.err. If f fails or panics, output has
// been lost: then z stays broken, and no job is left reading the caller's slice.
func (z *Writer) do(f func()) error {
	if !z.usable() {
		return z.err
	}
	returned := false
	defer func() {
		if !returned {
			z.err = errPanicked
		}
		if z.err != nil {
			z.jobs.reset(z.config.workers)
		}
	}()
	f()
	returned = true
	return z.err
}

// usable reports whether z can take more; if not, z.err says why.
func (z *Writer) usable() bool {
	if z.err == nil && z.sink == nil {
		z.err = errNoSink
	}
	return z.err == nil
}

// collect copies p into the jobs' buffers.
func (z *Writer) collect(p []byte) {
	for len(p) > 0 && z.err == nil {
		n := copy(z.space(len(p)), p)
		z.advance(n)
		p = p[n:]
	}
}

// space returns the free part of the next job's buffer, which it first grows
// to take want more bytes, or as many as fit in a batch.
func (z *Writer) space(want int) []byte {
	const minBuffer, growth = 1 << 10, 4
	j, size := z.jobs.next(), z.config.batchSize()
	if need := z.buffered + min(want, size-z.buffered); need > cap(j.buffer) {
		n := min(max(need, growth*cap(j.buffer), minBuffer), size)
		if z.jobs.pending > 0 {
			n = size // a stream that has filled one batch will likely fill the next
		}
		j.buffer = buffer.WithCapacity(j.buffer[:z.buffered], n)
	}
	return j.buffer[z.buffered:min(cap(j.buffer), size)]
}

// advance accounts for n bytes put in space.
func (z *Writer) advance(n int) {
	if z.buffered += n; z.buffered >= z.config.chunkSize {
		z.openFrame() // when one worker would, so that a dead sink shows as early
	}
	if z.buffered == z.config.batchSize() {
		z.submitBuffer()
	}
}

// encodeInPlace writes out the buffer, which must hold whole chunks, and then src.
func (z *Writer) encodeInPlace(src []byte) {
	z.submitBuffer()
	for batch := range slices.Chunk(src, z.config.batchSize()) {
		z.submit(batch)
	}
	z.drain()
}

func (z *Writer) submitBuffer() {
	if z.buffered > 0 && z.err == nil {
		src := z.jobs.next().buffer[:z.buffered]
		z.buffered = 0
		z.submit(src)
	}
}

// submit queues the next job on src, and leaves the queue with room for another.
func (z *Writer) submit(src []byte) {
	if z.openFrame(); z.err != nil {
		return
	}
	j := z.jobs.next()
	j.config, j.src, j.position = z.config, src, z.position
	z.position += uint64(len(src))
	if z.jobs.add(); z.jobs.full() {
		z.writeOldest()
	}
}

// writeOldest waits for the oldest job and writes its blocks.
func (z *Writer) writeOldest() {
	j := z.jobs.finish()
	start := 0
	for i, end := range j.ends {
		if z.config.index {
			z.index.add(format.Checkpoint{Offset: z.offset, Position: j.position + uint64(i*z.config.chunkSize)})
		}
		z.emit(j.out[start:end])
		start = end
	}
}

// drain codes and writes all that is held back.
func (z *Writer) drain() {
	z.submitBuffer()
	for z.jobs.pending > 0 && z.err == nil {
		z.writeOldest()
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
		z.scratch = format.AppendIndex(z.scratch, z.index.finish(end))
	}
	z.emit(z.scratch)
}

// emit writes p to the sink, unless that has failed.
func (z *Writer) emit(p []byte) {
	if z.err == nil {
		var n int
		n, z.err = write(z.sink, p)
		z.offset += int64(n)
	}
}

// write is w.Write with a short write made an error.
func write(w io.Writer, p []byte) (int, error) {
	n, err := w.Write(p)
	if err == nil && n < len(p) {
		err = io.ErrShortWrite
	}
	return n, wrapEOF(err)
}
