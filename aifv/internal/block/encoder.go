// Package block decides how each block is coded, and codes and decodes it.
//
// Every decision rests on the block's own bytes and on integer or unfused
// arithmetic, so the output is the same on any machine and in any order of work.
package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/format"
)

// An Encoder holds the scratch memory for coding blocks. Its zero value is
// ready, and its output never depends on earlier calls.
type Encoder struct {
	options  Options
	effort   *effort
	out      []byte
	scratch  stack
	coder    coder
	detector detector
	pieces   []piece
}

// Encode codes src, which starts at position in its frame and holds 1 to
// format.MaxBlockSize bytes, as one or more whole blocks of at most
// len(src)+format.MaxBlockOverhead bytes in all. The result is valid until the
// next call.
func (e *Encoder) Encode(src []byte, position uint64, o Options) []byte {
	e.options = o
	// The room that the stream encoder reserves comes on top of a stored block.
	e.out = slices.Grow(e.out[:0], len(src)+min(len(src), 16<<10)+512)
	e.appendKinds(src, position)
	if len(e.out) > len(src)+format.MaxBlockOverhead {
		e.options.Level = 0
		e.out = e.appendBlock(e.out[:0], src, shape{}, position)
	}
	return e.out
}

func (e *Encoder) appendBlock(dst, src []byte, s shape, position uint64) []byte {
	header := format.BlockHeader{Size: len(src)}
	start := len(dst)
	dst = header.Append(dst)
	contentStart := len(dst)

	switch l := e.options.level(); {
	case l.effort == nil:
		dst = appendStored(dst, src)
	case l.exhaustive:
		dst = e.appendBest(dst, src, s, 0)
	default:
		dst, _ = e.appendGuess(dst, src, e.guess(src, s, l.effort), 0)
	}

	header.ContentSize = len(dst) - contentStart
	header.Append(dst[:start])
	return format.AppendChecksum(dst, src, position)
}
