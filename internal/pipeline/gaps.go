package pipeline

import (
	"io"
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/format"
)

// A Gap is an aifv.Gap.
type Gap struct {
	Offset, Length int64
	Position       int64
	Lost           int64
	Err            error
}

// UnknownLoss is a Gap's Lost where no position tells it.
const UnknownLoss = -1

// salvage is called with the error that has stopped the reading, once all the data before it has been
// delivered. If the error is damage and there is a Salvage callback, salvage reports the gap and
// moves past it. It returns the error that ends the reading, or nil if that can go on.
func (d *decompressor) salvage(cause error) error {
	in := &d.input
	badJob := d.latest != nil && d.latest.job.err != nil
	if in.config.Salvage == nil || !badJob && !in.damaged {
		d.discard() // nothing after the error is wanted
		return cause
	}
	damage := d.rewind()
	s := d.salvager
	s.pass(&damage)
	found, ok := s.find(&damage)
	switch {
	case !ok && in.source.failed():
		return in.source.err
	case !ok && !in.sawData:
		return cause
	}
	gap := Gap{Offset: damage.Offset, Length: in.source.offset - damage.Offset, Position: s.verified, Lost: UnknownLoss, Err: cause}
	if ok {
		gap.Lost = lostBetween(&damage, &found)
		in.resume(found)
		in.size, in.worthwhile = s.verified, s.verified
	}
	err := wrapEOF(in.config.Salvage(gap))
	if err == nil && !ok {
		return io.EOF
	}
	return err
}

// rewind discards the jobs, and gives the source back all that has been read from the damage on.
// It returns the place of the damage.
func (d *decompressor) rewind() format.Item {
	in := &d.input
	damage, jobs := in.damage, d.jobs.pending
	if d.latest != nil && d.latest.job.err != nil {
		damage, jobs = d.latest.job.bad, append([]*decodeTask{d.latest}, jobs...)
		if damage.Link != format.Linked { // only a linked header can be a frame's magic number
			d.salvager.untried = damage.Offset + 1
		}
	}
	wasted := in.source.offset - damage.Offset
	if in.src == nil {
		var parts [][]byte
		for _, t := range jobs {
			parts = append(parts, t.job.src[max(damage.Offset-t.job.base, 0):])
		}
		read := slices.Concat(append(parts, in.source.log)...)
		in.source.unread(read[int64(len(read))-wasted:])
	} else {
		wasted = min(in.preview.offset, int64(len(in.src))) - damage.Offset
		in.source.skipTo(damage.Offset)
	}
	d.discard()
	d.salvager.apart.spent += workOf(int(min(wasted, format.MaxBlockSize)), damage.Size)
	return damage
}

// countVerified tells the salvager of a job's verified blocks.
func (d *decompressor) countVerified(j *decodeJob) {
	d.salvager.verified += int64(j.size)
	for i := range j.blocks {
		if b := &j.blocks[i]; b.Link != format.Linked {
			d.salvager.pass(b)
		}
	}
	// What is read ahead of a gap is wasted. So after one, the reading ahead starts from nothing,
	// and stays within what has been verified since.
	if d.input.worthwhile < math.MaxInt64 {
		d.input.worthwhile += 2 * int64(j.size)
	}
}

// lostBetween returns how many decoded bytes lie between the damage and the item found after it.
func lostBetween(damage, found *format.Item) int64 {
	switch {
	case found.Kind == format.FrameStart, damage.Position > math.MaxInt64, found.Position > math.MaxInt64:
	case damage.Version == 0 && damage.Offset > 0 && found.Position > 0: // whole frames may be gone
	case found.Position > damage.Position:
		return int64(found.Position - damage.Position)
	case found.Position == damage.Position && found.Previous == damage.Previous:
		return 0
	}
	return UnknownLoss
}
