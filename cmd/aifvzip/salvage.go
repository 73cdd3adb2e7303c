package main

import (
	"errors"
	"fmt"
	"io"
	"os/signal"
	"syscall"

	"github.com/aifvzip/aifvzip/aifv"
)

// suggestSalvage adds a hint to an error that stands for damage. A type that is
// reserved may be damage too, except in the first header.
func suggestSalvage(err error) error {
	var at *aifv.OffsetError
	reserved := errors.Is(err, aifv.ErrUnsupported) && errors.As(err, &at) && at.Offset > 0
	switch {
	case errors.Is(err, errNotAIFV):
		return fmt.Errorf("%w (if only its start is damaged, --salvage finds the rest)", err)
	case reserved, errors.Is(err, aifv.ErrCorrupt), errors.Is(err, aifv.ErrChecksum), errors.Is(err, errTruncated):
		return fmt.Errorf("%w; --salvage recovers what is sound", err)
	}
	return err
}

// A salvage follows the gaps in the current input.
type salvage struct {
	source *frameSource
	lost   bool // some gap may have held data
}

// startSalvaging makes the Reader pass over damage.
func (c *command) startSalvaging() {
	c.reader.Salvage = c.reportGap
	// Gaps are printed while a temporary file is open, which SIGPIPE would leave behind.
	signal.Ignore(syscall.SIGPIPE)
}

func (c *command) reportGap(gap aifv.Gap) error {
	source := c.salvage.source
	if errors.Is(gap.Err, aifv.ErrTrailingData) && source.nonzeroEnd <= gap.Offset {
		return nil // padding
	}
	c.signals.blockIfInterrupted(source.in)
	gap.Err = c.explainMissingDictionary(gap.Err)
	c.signals.clearProgress()
	if gap.Lost == 0 {
		c.report(warning(source.in.name, describeGap(gap)))
		return nil
	}
	c.salvage.lost = true
	c.report(failure(source.in.name, errors.New(describeGap(gap))))
	return nil
}

// endSalvage takes the error that ended the reading, and returns one only if the
// output is not to be kept. An input that cannot be read further is one more gap.
func (c *command) endSalvage(recovered int64, err error) (lost bool, _ error) {
	var failed *fileError
	switch {
	case recovered > 0 && errors.As(err, &failed) && failed.name == c.salvage.source.in.name:
		c.report(err)
		return true, nil
	case recovered == 0 && err == nil && c.salvage.lost:
		return true, errors.New("nothing could be recovered")
	}
	return c.salvage.lost, err
}

func describeGap(gap aifv.Gap) string {
	lost := fmt.Sprintf("%d bytes lost", gap.Lost)
	switch gap.Lost {
	case -1:
		lost = "an unknown amount lost"
	case 0:
		lost = "nothing lost"
	}
	place := fmt.Sprintf("skipped %d bytes at offset %d", gap.Length, gap.Offset)
	if gap.Length == 0 {
		place = fmt.Sprintf("input is missing at offset %d", gap.Offset)
	}
	return fmt.Sprintf("%s, %s after %d bytes of output: %s", place, lost, gap.Position, withoutPackage(reasonFor(gap)))
}

// reasonFor returns a gap's error as it reads after the gap's own offset.
func reasonFor(gap aifv.Gap) error {
	var at *aifv.OffsetError
	switch {
	case errors.Is(gap.Err, io.ErrUnexpectedEOF):
		return errTruncated
	case errors.Is(gap.Err, aifv.ErrTrailingData): // more frames may have been found after it
		return aifv.ErrHeader
	case errors.As(gap.Err, &at) && at.Offset == gap.Offset:
		return at.Err
	}
	return gap.Err
}
