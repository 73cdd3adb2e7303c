package block

import "github.com/aifvzip/aifvzip/aifv/internal/lz"

// Matches want long blocks, and numbers want short ones. So the input is examined in
// spans, and neighbouring segments in which matches may win are joined into one block.

// A candidate is such a series of segments.
type candidate struct {
	start, end int
	bits       int64 // estimated, without matches
	entropy    int64 // the sum over its bytes, in quarter bits
	filtered   bool  // whether some segment has a filter that serves it
}

// appendWithMatches adds blocks to the output, with matches where they pay.
func (e *Encoder) appendWithMatches(src []byte, position uint64) {
	var c candidate
	for i, far := range e.probeSpans(src) {
		start := i * e.options.spanSize()
		for cuts, end := 0, min(start+e.options.spanSize(), len(src)); start < end; cuts++ {
			s := e.segmentAt(src[start:end], position+uint64(start), cuts)
			if mayWin, bits := e.matchesMayWin(&s, &far); mayWin {
				c.end, c.bits = start+len(s.src), c.bits+bits
				c.entropy, c.filtered = c.entropy+int64(far.Entropy*len(s.src)), c.filtered || !s.guess.isPlain()
			} else {
				inParts := e.matcher.inParts
				e.appendCandidate(src, position, &c)
				e.matcher.inParts = inParts
				e.appendSegment(&s)
				c = candidate{start: start + len(s.src)}
			}
			start += len(s.src)
		}
	}
	e.appendCandidate(src, position, &c)
}

// probeSpans returns what each span of src shows of long repeats. A span that a later one
// copies from, or that lies between the two, has that one's repeats if they are more.
func (e *Encoder) probeSpans(src []byte) []lz.Evidence {
	m, size := &e.matcher, e.options.spanSize()
	m.spans = m.spans[:0]
	if len(src) <= maxMessage {
		m.spans = append(m.spans, lz.Evidence{Entropy: quickSummary(src).quarterBits()})
		return m.spans
	}
	m.probe.Reset(src)
	defer m.probe.Release()
	for start := 0; start < len(src); start += size {
		far := m.probe.Examine(start, min(start+size, len(src)))
		for i := far.From / size; i < len(m.spans); i++ {
			if earlier := &m.spans[i]; far.Repeated > earlier.Repeated {
				earlier.Repeated, earlier.Length = far.Repeated, far.Length
			}
		}
		m.spans = append(m.spans, far)
	}
	return m.spans
}

// appendCandidate adds the candidate's bytes of input to the output: as one block with
// matches, or without them if that is as short.
func (e *Encoder) appendCandidate(input []byte, position uint64, c *candidate) {
	if c.end <= c.start {
		return
	}
	src, position, start, l := input[c.start:c.end], position+uint64(c.start), len(e.out), e.options.level()
	if e.effort = l.effort; l.exhaustive {
		e.effort = &thorough
	}
	header := openBlock(e.out, src)
	e.coder.begin(header)
	out, ok := e.appendMatches(header, src, int(c.entropy/int64(len(src))), 0)
	if !ok && len(src) <= maxFixed {
		out, ok = e.appendShort(header, src, literalCodes), true
	}
	if size := len(out) - len(header); ok && size <= len(src)+1 {
		e.out = closeBlock(out, start, src, position)
		// Estimates are good to about a tenth, but an exhaustive search of filters can do better.
		sure := c.bits - c.bits/10
		if l.exhaustive && c.filtered {
			sure = c.bits - c.bits/3
		}
		if 8*int64(size) < sure {
			return
		}
	}
	middle := len(e.out)
	e.matcher.inParts = c.filtered
	e.appendWithoutMatches(src, position)
	e.out = keepShorter(e.out, start, middle)
}
