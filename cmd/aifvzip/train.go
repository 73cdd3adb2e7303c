package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/aifvzip/aifvzip/aifv"
)

const (
	defaultDictionarySize = 64 << 10
	// minDictionarySize catches a size whose unit was left off, as in --dict-size 16.
	minDictionarySize = 256
)

// readSamples adds the samples in one input to those for --train.
func (c *command) readSamples(in *input) error {
	output, err := os.Stat(c.output)
	if c.stdout {
		output, err = os.Stdout.Stat()
	}
	if err == nil && in.is(output) {
		return failure(in.name, errors.New("is both a sample and the output -- refused"))
	}
	if in.isTerminal() && !c.force {
		return errors.New("samples not read from a terminal (name their files, or use -f to force it)")
	}

	r := bufio.NewReader(in)
	if head, _ := r.Peek(longestMagic); isCompressed(head) {
		return warning(in.name, "is compressed, so it is of no use as a sample -- ignored")
	}
	if c.lineSamples {
		err = c.samples.addLines(r)
	} else {
		err = c.samples.addWhole(r)
	}
	c.signals.blockIfInterrupted(in)
	for _, limit := range in.accessLimits() {
		if !slices.Contains(c.sampleLimits, limit) {
			c.sampleLimits = append(c.sampleLimits, limit)
		}
	}
	return failure(in.name, err)
}

// writeDictionary trains a dictionary on the samples that were read, and writes it.
func (c *command) writeDictionary() error {
	if c.status == statusError {
		return nil // some samples are missing, and that has been reported
	}
	samples := c.samples.all()
	if len(samples) == 0 {
		return errors.New("cannot train a dictionary: there are no samples, or all of them are empty")
	}
	d, err := aifv.TrainDictionary(samples, cmp.Or(c.dictionarySize, defaultDictionarySize))
	if err != nil {
		hint := ""
		if !c.lineSamples {
			hint = " (each file is one sample; with --lines each line is)"
		}
		return errors.New(withoutPackage(err) + hint)
	}
	file, err := d.MarshalBinary()
	if err != nil {
		return err
	}
	name, err := c.writeFile(file)
	if err == nil && c.verbosity == verbose {
		fmt.Fprintf(os.Stderr, "%s: %s, %s, from %d of %d samples\n",
			printable(name), nameDictionaries(dictionaryID(d.ID())), formatSize(int64(len(file))), len(samples), c.samples.seen)
	}
	return err
}

// writeFile writes data to the output that -o or -c names, with the same care as
// the output of a pipe, and returns the output's name.
func (c *command) writeFile(data []byte) (name string, err error) {
	noSource := new(input)
	out, err := c.openOutput(noSource)
	if err != nil {
		return "", err
	}
	if _, err = out.Write(data); err == nil {
		err = out.finish(c.sync)
	}
	if err != nil {
		out.discard()
	} else if out.temp != nil {
		c.batch.add(c.newConversion(noSource, out, result{}, c.sampleLimits))
		v := c.batch.commit(c.signals)[0]
		err = cmp.Or(failure(out.name, v.err), v.attributeWarning)
	}
	return out.name, err
}
