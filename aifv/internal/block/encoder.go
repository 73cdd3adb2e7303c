// Package block decides how each block is coded, and codes it.
//
// Every decision rests on the block's own bytes and on integer or unfused
// arithmetic, so the output is the same on any machine and in any order of work.
package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
)

// An Encoder holds the scratch memory for coding blocks. Its zero value is
// ready, and its output never depends on earlier calls.
type Encoder struct {
	options   Options
	inputSize int // of the call to Encode

	group    group
	out      []byte
	scratch  buffer.Stack
	coder    entropy.Coder
	detector detector
	matcher  matcher
	pieces   []piece
}

// encode adds the blocks of src, which holds 1 to Options.Size() bytes, to the output.
func (e *Encoder) encode(src []byte, position uint64) {
	o, start, recent := e.options, len(e.out), e.group.carry.recent
	e.inputSize = len(src)
	// The room that the stream encoder reserves comes on top of a stored block.
	e.out = slices.Grow(e.out, len(src)+min(len(src), 16<<10)+512)
	switch {
	case !o.findsMatches():
		e.appendWithoutMatches(src, position, e.blockScope())
	case len(src) <= maxMessage:
		e.appendMessage(src, position)
	default:
		e.appendWithMatches(src, position)
	}
	if spans := (len(src)-1)/o.spanSize() + 1; len(e.out)-start > len(src)+spans*format.MaxBlockOverhead {
		e.group.carry.recent = recent
		e.out = e.group.closeBlock(entropy.AppendStored(e.group.openBlock(e.out[:start], src, position), src), start, src, position)
	}
}

// A segment is bytes of one kind, which are coded as one block unless the level cuts them
// finer or they join others for the sake of matches.
type segment struct {
	src      []byte
	position uint64
	shape    shape
	guess    guess
}

// segmentAt returns the first segment of src.
func (e *Encoder) segmentAt(src []byte, position uint64, cuts int) segment {
	size, s := e.firstKind(src, cuts)
	return segment{src[:size], position, s, e.guess(src[:size], s, e.options.level().effort)}
}

// appendWithoutMatches adds blocks to the output that have no matches but in their parts.
func (e *Encoder) appendWithoutMatches(src []byte, position uint64, in scope) {
	for span := range slices.Chunk(src, e.options.spanSize()) {
		for cuts := 0; len(span) > 0; cuts++ {
			s := e.segmentAt(span, position, cuts)
			e.appendSegment(&s, in)
			span, position = span[len(s.src):], position+uint64(len(s.src))
		}
	}
}

// appendSegment adds a segment to the output, cut as finely as the level allows.
func (e *Encoder) appendSegment(s *segment, in scope) {
	before := len(e.out)
	pieces := e.cut(s.src)
	e.out = e.appendBlock(e.out, s, in)
	if len(pieces) < 2 {
		return
	}
	// The cuts were judged at the default effort, and the best may do without them.
	middle, start := len(e.out), 0
	for _, p := range pieces {
		part := s.src[start:][:p.size]
		shape := e.shapeOf(part)
		e.out = e.appendBlock(e.out, &segment{src: part, position: s.position + uint64(start), shape: shape}, in)
		start += p.size
	}
	if len(e.out)-middle < middle-before {
		e.out = append(e.out[:before], e.out[middle:]...)
	} else {
		e.out = e.out[:middle]
	}
}

func (e *Encoder) appendBlock(dst []byte, s *segment, in scope) []byte {
	out := e.group.openBlock(dst, s.src, s.position)
	switch l := e.options.level(); {
	case l.effort == nil:
		out = entropy.AppendStored(out, s.src)
	case l.exhaustive:
		out = e.appendBest(out, s.src, s.shape, in)
	default:
		out, _ = e.appendGuess(out, s.src, s.guess, in)
	}
	return e.group.closeBlock(out, len(dst), s.src, s.position)
}
