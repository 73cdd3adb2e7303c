package main

import (
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/aifvzip/aifvzip/aifv"
)

func (c *command) compress(dst io.Writer, in *input) (err error) {
	if c.compressor != nil {
		c.compressor.Reset(dst)
	} else if c.compressor, err = aifv.NewWriterOptions(dst, &c.writer); err != nil {
		return err
	}
	if _, err := c.compressor.ReadFrom(in); err != nil {
		return err
	}
	return c.compressor.Close()
}

// decompress writes in's data, or the range asked for, to dst. It reports
// whether garbage follows the data. With passPlain, input that is not in aifv
// format is taken to be the data itself.
func (c *command) decompress(dst io.Writer, in *input, passPlain bool) (garbage bool, err error) {
	if c.extractRange {
		return c.extract(dst, in, passPlain)
	}
	return c.decodeAll(dst, in, passPlain)
}

// decodeAll decompresses from the start of the input until it ends or dst fails.
func (c *command) decodeAll(dst io.Writer, in *input, passPlain bool) (garbage bool, err error) {
	if c.threads > 1 && in.info.Mode()&fs.ModeNamedPipe != 0 {
		growPipe(in.file)
	}
	src := newFrameSource(in)
	if c.decompressor != nil {
		err = c.decompressor.Reset(src)
	} else {
		c.decompressor, err = aifv.NewReaderOptions(src, &aifv.ReaderOptions{Concurrency: c.threads})
	}
	switch {
	case err == nil:
		_, err = c.decompressor.WriteTo(dst)
	case passPlain && src.isPlain(err):
		_, err = io.Copy(dst, src.replay())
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
