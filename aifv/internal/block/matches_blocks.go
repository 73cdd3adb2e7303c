package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
)

// Matches want long blocks, and most numbers want short ones. So the input is examined in
// spans, and neighbouring segments in which matches may win are joined into one block.

// A judgedSegment is a segment and what is expected of matches in it.
type judgedSegment struct {
	segment
	span    *span
	verdict verdict
	bits    int64 // estimated, without matches
}

// appendWithMatches adds blocks to the output, with matches where they pay.
func (e *Encoder) appendWithMatches(src []byte, position uint64) {
	segments := e.plan(src, position)
	for len(segments) > 0 {
		n := 1
		switch s := &segments[0]; {
		case s.verdict == noMatches && s.isDoubtful():
			// Its filter may yet win, so it does not join its neighbours.
			e.appendJoined(segments[:1])
		case s.verdict == noMatches && e.appendUnlessMisjudged(s):
			// It has been added.
		default:
			for n < len(segments) && segments[n].verdict != noMatches {
				n++
			}
			e.appendJoined(segments[:n])
		}
		segments = segments[n:]
	}
	clear(e.matcher.segments) // they point into the caller's memory
}

// plan divides src into segments, and judges each.
func (e *Encoder) plan(src []byte, position uint64) []judgedSegment {
	segments, spans, size := e.matcher.segments[:0], e.probeSpans(src), e.options.spanSize()
	var previous *span
	for i := range spans {
		in, rest := &spans[i], src[i*size:min((i+1)*size, len(src))]
		sure := e.examine(in, previous, rest)
		for cuts := 0; len(rest) > 0; cuts++ {
			s := judgedSegment{segment{src: rest, position: position}, in, surelyMatches, in.plainBits(len(rest))}
			if !sure {
				s.segment = e.segmentAt(rest, position, cuts)
				if in.untried && s.guess.method != previous.method {
					in.near, in.untried = e.firstTrial(rest, in.Entropy), false
				}
				e.judge(&s)
			}
			rest, position = rest[len(s.src):], position+uint64(len(s.src))
			in.verdict, in.method, in.wasCut = s.verdict, s.guess.method, cuts > 0
			// Records go on from span to span, but not at the levels that search for cuts.
			if last := len(segments) - 1; cuts > 0 || last < 0 || e.options.level().exhaustive ||
				max(segments[last].verdict, s.verdict) != noMatches || !segments[last].join(&s.segment) {
				segments = append(segments, s)
			}
		}
		previous = in
	}
	e.matcher.segments = segments
	return segments
}

// appendUnlessMisjudged adds a segment to the output without matches. If it comes out far
// larger than its estimate, it is judged again, and taken back if matches may now win.
func (e *Encoder) appendUnlessMisjudged(s *judgedSegment) (kept bool) {
	start := len(e.out)
	e.appendSegment(&s.segment, e.spanScope(s.span))
	if actual := 8 * int64(len(e.out)-start); s.guess.bits > 0 && actual > s.guess.bits*5/4 {
		s.guess.bits, s.span.untried = actual, false
		if e.judge(s); s.verdict != noMatches {
			e.out = e.out[:start]
		}
	}
	return s.verdict == noMatches
}

// spanScope returns the scope of a block that has no matches but in its parts. Those are tried
// if the span that they come from gains at least half of what a part must.
func (e *Encoder) spanScope(s *span) scope {
	l := e.options.level()
	return scope{effort: l.effort, triesMatches: l.exhaustive || s.near < (whole+l.partShare)/2, filtersArrays: l.exhaustive}
}

// probeSpans returns what each span of src shows of long repeats. A span that a later one
// copies from, or that lies between the two, has that one's repeats if they are more.
func (e *Encoder) probeSpans(src []byte) []span {
	m, size := &e.matcher, e.options.spanSize()
	m.spans = m.spans[:0]
	m.probe.Reset(src)
	defer m.probe.Release()
	for start := 0; start < len(src); start += size {
		far := m.probe.Examine(start, min(start+size, len(src)))
		for i := far.From / size; i < len(m.spans); i++ {
			if earlier := &m.spans[i]; far.Repeated > earlier.Repeated {
				earlier.Repeated, earlier.Cost = far.Repeated, far.Cost
			}
		}
		short := len(src) <= maxShort/8 || len(src) <= maxShort && far.Entropy >= oneBit
		m.spans = append(m.spans, span{Evidence: far, size: min(size, len(src)-start), short: short})
	}
	return m.spans
}

// appendJoined adds one or more neighbouring segments to the output: as one block with
// matches, or without them if that is as short.
func (e *Encoder) appendJoined(segments []judgedSegment) {
	size, bits, filtered := 0, int64(0), false
	for i := range segments {
		s := &segments[i]
		size, bits, filtered = size+len(s.src), bits+s.bits, filtered || s.guess.filterGainsMuch()
	}
	src, position, start := segments[0].src[:size], segments[0].position, len(e.out)
	in, exhaustive := e.blockScope(), e.options.level().exhaustive
	in.filtersArrays = filtered || exhaustive
	sample := quickSummary(src)
	packed, ok := e.appendMatchesBlock(src, position, sample, in)

	// Estimates are good to within a fifth, but an exhaustive search of filters can do better.
	sure := bits - bits/5
	if exhaustive && filtered {
		sure = bits - bits/3
	}
	if !ok || 8*int64(packed) >= sure || sample.Distinct == 1 {
		e.tryWithoutMatches(src, position, start, e.spanScope(segments[0].span))
	} else {
		e.group.carry.commit()
	}
}

// appendMatchesBlock adds src to the output as one block with matches, and returns the size
// of its content. A short message that has no match takes a fixed code. It adds nothing, and
// fails, if there is no such content or a block cannot hold it.
func (e *Encoder) appendMatchesBlock(src []byte, position uint64, s cost.Summary, in scope) (size int, ok bool) {
	header := e.group.openBlock(e.out, src, position)
	e.coder.Begin(header)
	var out []byte
	invested := 0
	if g, m := &e.group, &e.matcher; g.links {
		start := int(position - g.position)
		group := g.bytes[:start+len(src)]
		m.matches = g.parser.Parse(m.matches[:0], group, start, nil, literalEntropy(s))
		out, invested = e.appendGroupMatches(header, group, start, m.matches, func(dst []byte, a *lz.Arrays) []byte { return e.appendArrays(dst, a, in) })
		ok = len(out) > len(header)
	} else if out, ok = e.appendMatches(header, src, s, in); !ok && e.inputSize <= entropy.MaxFixed {
		out, ok = e.coder.AppendShort(header, src, entropy.LiteralCodes, e.coding(in)), true
	}
	if size = len(out) - len(header); !ok || size > len(src)+1 {
		return 0, false
	}
	e.out = e.group.closeBlock(out, len(e.out), src, position)
	return size - invested, true
}

// tryWithoutMatches codes src again, without matches, and keeps that unless the output
// from start on is shorter.
func (e *Encoder) tryWithoutMatches(src []byte, position uint64, start int, in scope) {
	middle := len(e.out)
	e.appendWithoutMatches(src, position, in)
	if isShorter(middle-start, len(e.out)-middle) {
		e.group.carry.commit()
	}
	e.out = keepShorter(e.out, start, middle)
}
