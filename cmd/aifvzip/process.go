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
	if c.mode != compressing && !c.force && in.isTerminal() {
		return errors.New("compressed data not read from a terminal (use -f to force it, or --help)")
	}
	switch {
	case c.train:
		return c.readSamples(in)
	case c.mode == listing:
		return c.list(in)
	case c.mode == verifying:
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
	// gaps means that --salvage left out data, which has been reported.
	gaps bool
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
		r.garbage, err = c.decompress(dst, in, out == c.standardOutput && c.force && !c.salvaging)
		err = c.explainMissingDictionary(err)
		r.sizes = sizes{Compressed: in.count.Load(), Uncompressed: dst.count.Load()}
		if c.salvaging {
			r.gaps, err = c.endSalvage(r.Uncompressed, err)
		} else {
			err = suggestSalvage(err)
		}
	}
	r.elapsed = time.Since(start)
	return r, failure(in.name, err)
}

func (c *command) verify(in *input) error {
	r, err := c.code(in, nil)
	if err != nil {
		return err
	}
	if r.gaps {
		return c.succeed(in, r, "read")
	}
	return c.succeed(in, r, "OK")
}

// convert writes in's output. An output file joins the batch, and gets its name
// when that is committed.
func (c *command) convert(in *input) error {
	out, err := c.openOutput(in)
	if err != nil {
		return err
	}
	if c.mode == compressing && c.flushTimeout > 0 && out.temp != nil && !in.info.Mode().IsRegular() {
		out.discard()
		return failure(out.name, errors.New("would get its name only when the input ends (with --flush-timeout, use > in place of -o)"))
	}
	r, err := c.code(in, out)
	if err == nil {
		err = out.finish(c.sync)
	}
	if err != nil {
		out.discard()
		return err
	}
	if out.temp == nil {
		return c.succeed(in, r, "written to "+printable(out.name))
	}

	c.batch.add(c.newConversion(in, out, r, in.accessLimits()))
	in.file.Close()                   // Windows does not remove an open file
	if c.batch.due() || c.salvaging { // the next input may print gaps
		c.commit()
	}
	return nil
}

// newConversion makes a complete output file ready for a batch. The output of a
// named file takes that file's attributes, and any other is no more open than limits.
func (c *command) newConversion(in *input, out *output, r result, limits []access) *conversion {
	v := &conversion{in: in, out: out.temp, outName: out.name, result: r}
	v.removeSource = in.path != "" && c.inPlace() && !c.keep && !r.garbage
	var err error
	if in.isNamedFile() {
		// These come first, since the source's mode may forbid writing them.
		if err := copyUserAttributes(out.file, in.file); err != nil {
			v.removeSource = false
			v.sourceWarning = warning(in.name, "extended attributes not copied: "+err.Error()+" -- kept")
		}
		err = in.attributes.apply(out.file)
	} else {
		err = out.temp.publish(limits)
	}
	if err != nil {
		v.attributeWarning = warning(out.name, "mode or times not set: "+withoutPath(err).Error())
	}
	v.sync = c.sync == syncAlways || c.sync == syncBeforeRemoval && (v.removeSource || out.temp.older != nil)
	return v
}

// commit commits the batch, and reports on each of its files.
func (c *command) commit() {
	for _, v := range c.batch.commit(c.signals) {
		if v.err != nil {
			c.report(failure(v.outName, v.err))
			continue
		}
		outcome := "created "
		if v.removeSource && v.sourceWarning == nil {
			outcome = "replaced with "
		}
		c.report(v.attributeWarning)
		c.report(c.succeed(v.in, v.result, outcome+printable(v.outName)))
		c.report(v.sourceWarning)
	}
}

// succeed ends the work on an input whose data was all coded. It returns the
// warning about garbage, if there was any.
func (c *command) succeed(in *input, r result, outcome string) error {
	if r.gaps {
		outcome += ", with gaps"
	}
	c.printSummary(in, r, outcome)
	if r.garbage {
		return garbageWarning(in)
	}
	return nil
}

func garbageWarning(in *input) error {
	return warning(in.name, "trailing garbage after the compressed data -- ignored (--salvage looks for more in it)")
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
