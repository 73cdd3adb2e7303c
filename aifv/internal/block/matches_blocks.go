package block

// Matches want long blocks, and numbers want short ones. So the input is examined in
// spans, and neighbouring segments in which matches may win are joined into one block.

// A candidate is such a series of segments.
type candidate struct {
	start, size int
	bits        int64 // estimated, without matches
	filtered    bool  // whether some segment has a filter that serves it
}

// appendWithMatches adds blocks to the output, with matches where they pay.
func (e *Encoder) appendWithMatches(src []byte, position uint64) {
	var c candidate
	var previous *span
	spans := e.probeSpans(src)
	for i := range spans {
		in, start := &spans[i], i*e.options.spanSize()
		end := min(start+e.options.spanSize(), len(src))
		if e.examine(in, previous, src[start:end]) {
			c.size, c.bits = c.size+end-start, c.bits+in.plainBits(end-start)
			in.verdict, start = surelyMatches, end
		}
		for cuts := 0; start < end; cuts++ {
			e.matcher.inParts = false // while boundaries are tried
			s := e.segmentAt(src[start:end], position+uint64(start), cuts)
			start += len(s.src)
			var bits int64
			if in.verdict, bits = e.judge(&s, in); in.verdict == noMatches {
				e.appendCandidate(src, position, &c)
				c = candidate{start: start - len(s.src)}
				if in.verdict, bits = e.appendOrReconsider(&s, in); in.verdict == noMatches {
					c.start = start
					continue
				}
			}
			c.size, c.bits = c.size+len(s.src), c.bits+bits
			c.filtered = c.filtered || s.guess.bits < s.guess.plainBits*7/8
		}
		previous = in
	}
	e.appendCandidate(src, position, &c)
}

// appendOrReconsider adds a segment to the output without matches. If it comes out far
// larger than its estimate, it is judged again, and taken back if matches may now win.
func (e *Encoder) appendOrReconsider(s *segment, in *span) (v verdict, bits int64) {
	start, exhaustive := len(e.out), e.options.level().exhaustive
	e.matcher.inParts, e.matcher.filtersArrays = in.near < promising || exhaustive, exhaustive
	e.appendSegment(s)
	if actual := 8 * int64(len(e.out)-start); s.guess.bits > 0 && actual > s.guess.bits*5/4 {
		s.guess.bits = actual
		if v, bits = e.judge(s, in); v != noMatches {
			e.out = e.out[:start]
		}
	}
	return v, bits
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
		m.spans = append(m.spans, span{Evidence: far, short: short})
	}
	return m.spans
}

// appendCandidate adds the candidate's bytes of input to the output: as one block with
// matches, or without them if that is as short.
func (e *Encoder) appendCandidate(input []byte, position uint64, c *candidate) {
	if c.size == 0 {
		return
	}
	src, position, start, l := input[c.start:][:c.size], position+uint64(c.start), len(e.out), e.options.level()
	e.effort = l.effort
	header := openBlock(e.out, src)
	e.coder.begin(header)
	e.matcher.filtersArrays = c.filtered || l.exhaustive
	out, ok := e.appendMatches(header, src, quickSummary(src), 0)
	if size := len(out) - len(header); ok && size <= len(src)+1 {
		e.out = closeBlock(out, start, src, position)
		// Estimates are good to within a fifth, but an exhaustive search of filters can do better.
		sure := c.bits - c.bits/5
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
