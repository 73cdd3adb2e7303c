package block

// Matches want long blocks, and numbers want short ones. So the input is examined in
// spans, and neighbouring segments in which matches may win are joined into one block.

// A candidate is such a series of segments.
type candidate struct {
	start, size int
	bits        int64 // estimated, without matches
	entropy     int64 // the sum over its bytes, in quarter bits
	filtered    bool  // whether some segment has a filter that serves it
}

func (c *candidate) add(size int, in *span, bits int64) {
	c.size, c.bits, c.entropy = c.size+size, c.bits+bits, c.entropy+int64(in.Entropy*size)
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
			c.add(end-start, in, in.plainBits(end-start))
			in.verdict, start = surelyMatches, end
		}
		for cuts := 0; start < end; cuts++ {
			e.matcher.inParts = false // while boundaries are tried
			s := e.segmentAt(src[start:end], position+uint64(start), cuts)
			start += len(s.src)
			var bits int64
			if in.verdict, bits = e.judge(&s, in); in.verdict != noMatches {
				c.add(len(s.src), in, bits)
				c.filtered = c.filtered || s.guess.bits < s.guess.plainBits*7/8
				continue
			}
			e.appendCandidate(src, position, &c)
			c = candidate{start: start}
			e.matcher.inParts = in.near < promising || e.options.level().exhaustive
			e.matcher.filtersArrays = e.options.level().exhaustive
			e.appendSegment(&s)
		}
		previous = in
	}
	e.appendCandidate(src, position, &c)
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
		m.spans = append(m.spans, span{Evidence: far})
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
	if e.effort = l.effort; l.exhaustive {
		e.effort = &thorough
	}
	header := openBlock(e.out, src)
	e.coder.begin(header)
	e.matcher.filtersArrays = c.filtered || l.exhaustive
	out, ok := e.appendMatches(header, src, int(c.entropy/int64(len(src))), 0)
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
