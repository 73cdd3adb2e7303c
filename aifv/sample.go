package aifv

import "github.com/aifvzip/aifvzip/format"

// A sample keeps evenly spaced checkpoints from a series of any length, the
// first among them. It holds fewer than format.MaxCheckpoints, which leaves room
// for the one at the end.
type sample[T any] struct {
	kept     []T
	seen     uint64
	halvings int // one in 1<<halvings is kept
}

func (s *sample[T]) reset() { *s = sample[T]{kept: s.kept[:0]} }

func (s *sample[T]) add(checkpoint T) {
	if s.seen&(1<<s.halvings-1) == 0 {
		s.kept = append(s.kept, checkpoint)
	}
	s.seen++
	if len(s.kept) == format.MaxCheckpoints {
		for i := range len(s.kept) / 2 {
			s.kept[i] = s.kept[2*i]
		}
		s.kept = s.kept[:len(s.kept)/2]
		s.halvings++
	}
}

// end adds the last checkpoint, which is always kept, and returns them all.
func (s *sample[T]) end(checkpoint T) []T {
	s.kept = append(s.kept, checkpoint)
	return s.kept
}
