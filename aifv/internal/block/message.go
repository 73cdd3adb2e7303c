package block

// appendMessage adds one short input to the output. Matches come first, since the filters
// take longer to choose than they do to find. Those are tried only if matches gain
// little.
func (e *Encoder) appendMessage(src []byte, position uint64) {
	l, m := e.options.level(), &e.matcher
	e.effort, m.filtersArrays = l.effort, false
	header := openBlock(e.out, src)
	e.coder.begin(header)

	s := quickSummary(src)
	out, ok := e.appendMatches(header, src, s, 0)
	if !ok && len(src) <= maxFixed {
		out, ok = e.appendShort(header, src, literalCodes), true
	}
	if size := len(out) - len(header); ok && size <= len(src)+1 {
		e.out = closeBlock(out, 0, src, position)
		// Filters do little for text, and seldom take more than a third off other data.
		sure := s.entropy*int64(len(src))/int64(s.total) + s.headerBits()
		if !isText(src) {
			sure -= sure / 3
		}
		if 8*int64(size) < sure && !l.exhaustive {
			return
		}
	}
	middle := len(e.out)
	e.appendWithoutMatches(src, position)
	e.out = keepShorter(e.out, 0, middle)
}

// isText reports whether the start of src has no control bytes but white space.
func isText(src []byte) bool {
	for _, b := range src[:min(len(src), 128)] {
		if b < ' ' && (b < '\t' || b > '\r') {
			return false
		}
	}
	return true
}
