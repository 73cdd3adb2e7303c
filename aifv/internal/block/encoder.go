// Package block decides how each block is coded, and codes and decodes it.
//
// Every decision rests on the block's own bytes and on integer or unfused
// arithmetic, so the output is the same on any machine and in any order of work.
package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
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
	if pieces := e.cut(src); len(pieces) > 1 {
		// The cuts were judged at the default effort, and the best may do without them.
		whole := len(e.appendBlock(e.out, src, position))
		start := 0
		for _, p := range pieces {
			e.out = e.appendBlock(e.out, src[start:start+p.size], position+uint64(start))
			start += p.size
		}
		if len(e.out) < whole {
			return e.out
		}
	}
	e.out = e.appendBlock(e.out[:0], src, position)
	return e.out
}

// A recipe is one way to code a block.
type recipe struct {
	effort *effort
	layout format.Layout // zero for no planes
}

func (e *Encoder) appendBlock(dst, src []byte, position uint64) []byte {
	header := format.BlockHeader{Size: len(src)}
	start := len(dst)
	dst = header.Append(dst)
	contentStart := len(dst)

	switch level := e.options.Level; {
	case level == 0:
		dst = appendStored(dst, src)
	case level <= lastQuickLevel:
		dst, _ = e.appendGuess(dst, src, &quick)
	case level <= DefaultLevel:
		dst, _ = e.appendGuess(dst, src, &balanced)
	default:
		dst = e.appendBest(dst, src)
	}

	header.ContentSize = len(dst) - contentStart
	header.Append(dst[:start])
	return format.AppendChecksum(dst, src, position)
}

// appendGuess appends the content that a sample of src suggests.
func (e *Encoder) appendGuess(dst, src []byte, f *effort) ([]byte, recipe) {
	r, doubtful := recipe{effort: f}, false
	if !e.options.NoFilters {
		r.layout, doubtful = e.detector.guess(src, e.options.ElementSize, f)
	}
	out := e.appendContent(dst, src, r)
	if size := len(out) - len(dst); doubtful && size > e.coder.leastBytes(src) {
		plain := recipe{effort: f}
		if out = e.appendContent(out[:len(dst)], src, plain); len(out)-len(dst) <= size {
			return out, plain
		}
		out = e.appendContent(out[:len(dst)], src, r)
	}
	return out, r
}

// appendBest codes src in several ways and keeps the smallest. The default
// level's way is among them, so it is never larger. Coding the winner again
// saves holding a second block.
func (e *Encoder) appendBest(dst, src []byte) []byte {
	out, best := e.appendGuess(dst, src, &balanced)
	least, last := len(out), best
	try := func(layout format.Layout) {
		last = recipe{&thorough, layout}
		if out = e.appendContent(out[:len(dst)], src, last); len(out) < least {
			best, least = last, len(out)
		}
	}
	try(format.Layout{})
	if !e.options.NoFilters {
		for _, c := range e.detector.shortlist(src, e.options.ElementSize) {
			try(c.layout)
		}
	}
	if last != best {
		out = e.appendContent(out[:len(dst)], src, best)
	}
	return out
}

// appendContent appends a block's content, of at most len(src)+1 bytes.
func (e *Encoder) appendContent(dst, src []byte, r recipe) []byte {
	e.effort = r.effort
	start := len(dst)
	if r.layout.ElementSize == 0 {
		dst = e.appendPart(dst, src, 0)
	} else {
		dst = e.appendPlanes(dst, src, r.layout)
	}
	if len(dst)-start > len(src) {
		return appendStored(dst[:start], src)
	}
	return dst
}

func (e *Encoder) appendPlanes(dst, src []byte, l format.Layout) []byte {
	count := l.Elements(len(src))
	end := l.Offset + count*l.ElementSize
	dst = (&format.Content{Method: format.Planes, Layout: l}).Append(dst)
	dst = append(append(dst, src[:l.Offset]...), src[end:]...)

	planes := e.scratch.push(end - l.Offset)
	filter.SplitPlanes(planes, src[l.Offset:end], l)
	for plane := range slices.Chunk(planes, count) {
		dst = e.appendPart(dst, plane, 1)
	}
	e.scratch.pop(planes)
	return dst
}

// leastSparse is the smallest part on which the filter can repay its headers.
const leastSparse = 192

// appendPart appends bytes that have no elements to find: sparse if one value
// dominates, otherwise as they are. Within a filter, part is scratch memory and
// is used up.
func (e *Encoder) appendPart(dst, part []byte, depth int) []byte {
	if !e.options.NoFilters && depth < format.MaxFilterDepth && len(part) >= leastSparse {
		s := glance(part)
		if depth > 0 && e.effort.storesNoise && s.isNoise() {
			return appendStored(dst, part)
		}
		if s.top*100 >= s.total*e.effort.sparsePercent {
			if out, ok := e.appendSparse(dst, part, s.value, depth); ok {
				return out
			}
		}
	}
	return e.coder.append(dst, part, e.options.Trees, e.effort, depth > 0)
}

// appendSparse appends part split around value, unless that does not pay.
func (e *Encoder) appendSparse(dst, part []byte, value byte, depth int) (_ []byte, ok bool) {
	others := part
	if depth == 0 {
		others = e.scratch.push(len(part))
		defer e.scratch.pop(others)
	}
	mask := e.scratch.push(filter.MaskSize(len(part)))
	defer e.scratch.pop(mask)

	count := filter.SplitSparse(others, mask, part, value)
	if count == 0 {
		return appendRun(dst, value), true
	}
	if !e.detector.sparsePays(mask, len(part), count, e.effort) {
		if depth > 0 {
			copy(part[len(part)-count:], others[:count])
			filter.MergeSparse(part, mask, count, value)
		}
		return dst, false
	}
	dst = (&format.Content{Method: format.Sparse, Size: len(part), Value: value, Others: count}).Append(dst)
	dst = e.appendPart(dst, others[:count], depth+1)
	return e.appendPart(dst, mask, depth+1), true
}

func appendStored(dst, src []byte) []byte {
	return append((&format.Content{Method: format.Stored}).Append(dst), src...)
}

func appendRun(dst []byte, value byte) []byte {
	return (&format.Content{Method: format.Run, Value: value}).Append(dst)
}
