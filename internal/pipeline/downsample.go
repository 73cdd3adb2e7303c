package pipeline

import "github.com/aifvzip/aifvzip/format"

// A Downsampler keeps evenly spaced checkpoints from a series of any length, the
// first among them. It holds fewer than format.MaxCheckpoints, which leaves room
// for the one at the end.
type Downsampler[T any] struct {
	kept     []T
	seen     uint64
	halvings int // one in 1<<halvings is kept
}

func (d *Downsampler[T]) Reset() { *d = Downsampler[T]{kept: d.kept[:0]} }

func (d *Downsampler[T]) Add(checkpoint T) {
	if d.seen&(1<<d.halvings-1) == 0 {
		d.kept = append(d.kept, checkpoint)
	}
	d.seen++
	if len(d.kept) == format.MaxCheckpoints {
		for i := range len(d.kept) / 2 {
			d.kept[i] = d.kept[2*i]
		}
		d.kept = d.kept[:len(d.kept)/2]
		d.halvings++
	}
}

// Finish adds the last checkpoint, which is always kept, and returns them all.
func (d *Downsampler[T]) Finish(checkpoint T) []T {
	d.kept = append(d.kept, checkpoint)
	return d.kept
}
