package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/format"
)

// appendMessage adds one short input to the output. Matches come first, since the filters
// take longer to choose than they do to find. Those are tried only if matches gain
// little.
func (e *Encoder) appendMessage(src []byte, position uint64) {
	s, start := quickSummary(src), len(e.out)
	size, ok := e.appendMatchesBlock(src, position, s, e.blockScope())
	if !ok || e.options.level().exhaustive || !e.beatsFilters(src, s, size) {
		e.tryWithoutMatches(src, position, start, e.blockScope())
	} else {
		e.group.carry.commit()
	}
}

// beatsFilters reports whether a content of size bytes is so small that filters need not
// be tried on src, which s summarizes.
func (e *Encoder) beatsFilters(src []byte, s cost.Summary, size int) bool {
	plain := (s.Entropy*int64(len(src))/int64(s.Total) + headerBits(s)) / 8
	switch {
	case s.Distinct == 1:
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
