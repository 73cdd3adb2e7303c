package main

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/aifvzip/aifvzip/aifv"
)

func (c *command) compress(dst io.Writer, in *input) (err error) {
	if c.compressor != nil {
		c.compressor.Reset(dst)
	} else if c.compressor, err = aifv.NewWriterOptions(dst, &c.writer); err != nil {
		return err
	}
	if c.threads > 1 && !in.info.Mode().IsRegular() {
		err = copyLive(c.compressor, in)
	} else {
		_, err = io.Copy(c.compressor, in)
	}
	c.signals.blockIfInterrupted(in)
	if err != nil {
		return err
	}
	return c.compressor.Close()
}

// collectInterval is the longest that a compressed group waits to be written
// while the input is quiet.
const collectInterval = 200 * time.Millisecond

// copyLive copies a source that may go quiet for any length of time, such as a
// pipe. A Writer passes on what its workers have finished only when it is called,
// so a second goroutine calls it with an empty Write now and then. Unlike a
// Flush, that does not change the output.
func copyLive(z *aifv.Writer, source io.Reader) error {
	w := &lockedWriter{w: z}
	done := make(chan struct{})
	var collector sync.WaitGroup
	collector.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(collectInterval):
				w.Write(nil) // an error sticks, and so shows in the next call
			}
		}
	})
	defer collector.Wait()
	defer close(done)
	const pipeSize = 64 << 10 // what a pipe holds on most systems
	_, err := io.CopyBuffer(w, source, make([]byte, pipeSize))
	return err
}

// A lockedWriter lets goroutines take turns with a writer.
type lockedWriter struct {
	mutex sync.Mutex
	w     io.Writer
}

func (l *lockedWriter) Write(p []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.w.Write(p)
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
	src.exact = passPlain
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
		_, err = io.Copy(dst, c.decompressor)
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
