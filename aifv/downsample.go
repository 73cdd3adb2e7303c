package aifv

import "github.com/aifvzip/aifvzip/format"

// A downsampler keeps evenly spaced checkpoints from a series of any length, the
// first among them. It holds fewer than format.MaxCheckpoints, which leaves room
// for the one at the end.
type downsampler[T any] struct {
	kept     []T
	seen     uint64
	halvings int // one in 1<<halvings is kept
}

func (d *downsampler[T]) reset() { *d = downsampler[T]{kept: d.kept[:0]} }

func (d *downsampler[T]) add(checkpoint T) {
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

// finish adds the last checkpoint, which is always kept, and returns them all.
func (d *downsampler[T]) finish(checkpoint T) []T {
	d.kept = append(d.kept, checkpoint)
	return d.kept
}
