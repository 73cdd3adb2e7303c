package block

import "github.com/aifvzip/aifvzip/format"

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
		if !l.exhaustive && e.beatsFilters(src, s, size) {
			return
		}
	}
	middle := len(e.out)
	e.appendWithoutMatches(src, position)
	e.out = keepShorter(e.out, 0, middle)
}

// beatsFilters reports whether a content of size bytes is so small that filters need not
// be tried on src, which s summarizes.
func (e *Encoder) beatsFilters(src []byte, s summary, size int) bool {
	plain := (s.entropy*int64(len(src))/int64(s.total) + s.headerBits()) / 8
	switch {
	case s.distinct == 1:
		return false
	case isText(src):
		return int64(size) < plain
	}
	// Filters seldom take more than a third off anything but an array of numbers.
	const widestNumber = format.MaxDistance // with its channels
	shape := e.shapeOf(src)
	return int64(size) < plain*2/3 && !shape.given && (shape.element < 2 || shape.element > widestNumber)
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
