package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

// process does the command's work on one open input.
func (c *command) process(in *input) error {
	if c.mode != compressing && !c.force && isTerminal(in.file) {
		return errors.New("compressed data not read from a terminal (use -f to force it, or --help)")
	}
	switch c.mode {
	case listing:
		return c.list(in)
	case verifying:
		return c.verify(in)
	}
	return c.convert(in)
}

// A result is what came of coding one input.
type result struct {
	sizes
	elapsed time.Duration
	// garbage means that the last frame is followed by bytes that are not padding.
	// The data is complete, but the input holds more than the output.
	garbage bool
}

// code compresses or decompresses in to out, or to nowhere if out is nil.
func (c *command) code(in *input, out *output) (r result, err error) {
	dst := &countingWriter{w: io.Discard, limit: unlimited}
	if out != nil {
		dst.w = out
	}
	if c.wantsProgress(in, out) {
		position, total := in.count.Load, int64(-1)
		if c.extractRange {
			position = dst.count.Load
		} else if in.section != nil {
			total = in.section.Size()
		}
		defer c.showProgress(in.name, position, total)()
	}

	start := time.Now()
	if c.mode == compressing {
		err = c.compress(dst, in)
		r.sizes = sizes{Compressed: dst.count.Load(), Uncompressed: in.count.Load()}
	} else {
		dst.limit = c.maxSize
		r.garbage, err = c.decompress(dst, in, out != nil && out.namedWriter == c.stdoutWriter && c.force)
		r.sizes = sizes{Compressed: in.count.Load(), Uncompressed: dst.count.Load()}
	}
	r.elapsed = time.Since(start)
	if !in.info.Mode().IsRegular() {
		c.signals.blockIfSignaled()
	}
	return r, failure(in.name, err)
}

func (c *command) verify(in *input) error {
	r, err := c.code(in, nil)
	if err != nil {
		return err
	}
	c.printSummary(in, r, "OK")
	if r.garbage {
		return garbageWarning(in)
	}
	return nil
}

// convert writes in's output and then, if nothing at all went wrong and the
// output takes its place, removes in.
func (c *command) convert(in *input) error {
	out, err := c.openOutput(in)
	if err != nil {
		return err
	}
	r, err := c.code(in, out)
	if err != nil {
		out.discard()
		return err
	}

	replacing := out.temp != nil && in.path != "" && c.inPlace() && !c.keep && !r.garbage
	outcome := "written to "
	switch {
	case out.temp != nil:
		outcome = "created "
		inheritErr := out.temp.inherit(in)
		err = out.temp.publish(replacing)
		if err == nil && inheritErr != nil {
			c.report(warning(out.name, "mode or times not set: "+withoutPath(inheritErr).Error()))
		}
	case out.opened:
		err = out.file.Close()
	}
	if err != nil {
		return failure(out.name, err)
	}

	switch {
	case r.garbage:
		err = garbageWarning(in)
	case replacing:
		if err = in.remove(); err == nil {
			outcome = "replaced with "
		}
	}
	c.printSummary(in, r, outcome+printable(out.name))
	return err
}

func garbageWarning(in *input) error {
	return warning(in.name, "trailing garbage after the compressed data -- ignored")
}

// printSummary prints the line of -v.
func (c *command) printSummary(in *input, r result, outcome string) {
	if c.verbosity < verbose {
		return
	}
	from, to := r.Compressed, r.Uncompressed
	if c.mode == compressing {
		from, to = to, from
	}
	amounts := fmt.Sprintf("%s -> %s, %.1f%% saved", formatSize(from), formatSize(to), r.percentSaved())
	if c.extractRange {
		amounts = fmt.Sprintf("%s from offset %d", formatSize(to), c.offset)
	}
	speed := float64(r.Uncompressed) / max(r.elapsed, time.Microsecond).Seconds()
	fmt.Fprintf(os.Stderr, "%s: %s, %s/s -- %s\n", printable(in.name), amounts, formatSize(int64(speed)), outcome)
}
