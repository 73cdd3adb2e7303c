package main

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/aifvzip/aifvzip/aifv"
)

// bufferSize is large enough to make system calls rare, and small enough to stay in the cache.
const bufferSize = 128 << 10

func (c *command) compress(dst io.Writer, in *input) (err error) {
	if c.compressor != nil {
		c.compressor.Reset(dst)
	} else if c.compressor, err = aifv.NewWriterOptions(dst, &c.writer); err != nil {
		return err
	}
	if in.info.Mode().IsRegular() {
		_, err = io.CopyBuffer(c.compressor, in, c.buffer)
	} else {
		source := startReadAhead(in, readAheadPerThread)
		defer source.stop()
		err = copyLive(c.compressor, source, c.buffer, c.flushTimeout)
	}
	c.signals.blockIfInterrupted(in)
	if err != nil {
		return err
	}
	return c.compressor.Close()
}

// decompress writes in's data, or the range asked for, to dst. It reports
// whether garbage follows the data. With passPlain, the input from the first byte
// that is not in a frame is taken to be data itself.
func (c *command) decompress(dst io.Writer, in *input, passPlain bool) (garbage bool, err error) {
	defer c.signals.blockIfInterrupted(in)
	if c.extractRange {
		return c.extract(dst, in, passPlain)
	}
	return c.decodeAll(dst, in, passPlain)
}

// decodeAll decompresses from the start of the input until it ends or dst fails.
func (c *command) decodeAll(dst io.Writer, in *input, passPlain bool) (garbage bool, err error) {
	src := newFrameSource(in)
	src.keepsLastRead, c.salvage = passPlain, salvage{source: src}
	if c.threads > 1 && !in.info.Mode().IsRegular() {
		src.ahead = startReadAhead(in, c.threads*readAheadPerThread)
		defer src.ahead.stop()
		src.buffer.Reset(src.ahead)
	}
	if c.decompressor != nil {
		err = c.decompressor.Reset(src)
	} else {
		c.decompressor, err = aifv.NewReaderOptions(src, &c.reader)
	}
	if err == nil {
		_, err = io.CopyBuffer(dst, c.decompressor, c.buffer)
	}
	if end, trailing := endOfFrames(err); passPlain && (trailing || src.isPlain(err)) {
		_, err = io.Copy(dst, src.from(end))
		return false, err
	}
	return src.classify(err)
}

// A countingWriter counts the bytes written through it, and enforces --max-size.
type countingWriter struct {
	w     io.Writer
	limit int64
	count atomic.Int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	room := c.limit - c.count.Load()
	n, err := c.w.Write(p[:min(int64(len(p)), room)])
	c.count.Add(int64(n))
	if err == nil && n < len(p) {
		err = fmt.Errorf("holds more than the %d bytes that --max-size allows", c.limit)
	}
	return n, err
}
