package block

import "github.com/aifvzip/aifvzip/format"

// appendPart appends bytes that have no elements to find. Within a filter, part is
// scratch memory and is used up.
func (e *Encoder) appendPart(dst, part []byte, depth int) []byte {
	if e.options.NoFilters || depth == format.MaxFilterDepth || len(part) < minSparse {
		return e.coder.append(dst, part, &e.options, &e.effort.codingEffort, depth > 0)
	}
	s := quickSummary(part)
	if depth > 0 && e.effort.storesNoise && s.isNoise() {
		return appendStored(dst, part)
	}
	near := whole
	if depth > 0 {
		near = e.partTrial(part, s)
	}
	if near >= e.options.level().partShare {
		return e.appendSymbols(dst, part, s, depth)
	}

	out, ok := e.appendMatches(dst, part, s, depth)
	if ok && near < whole/2 && !e.effort.triesSparse(s) {
		return out
	}
	both := e.appendSymbols(out, part, s, depth)
	return keepShorter(both, len(dst), len(out))
}

// appendSymbols appends a part with no matches: sparse if one value dominates, otherwise
// as it is.
func (e *Encoder) appendSymbols(dst, part []byte, s summary, depth int) []byte {
	if e.effort.triesSparse(s) {
		if out, ok := e.appendSparse(dst, part, s.value, depth); ok {
			return out
		}
	}
	return e.coder.append(dst, part, &e.options, &e.effort.codingEffort, depth > 0)
}

// keepShorter takes two forms of the same bytes: one with matches from start to middle,
// which may be empty, and then one without. It keeps the first only if that is enough
// shorter to repay its slower decoding.
func keepShorter(both []byte, start, middle int) []byte {
	with, without := middle-start, len(both)-middle
	if with > 0 && with < without-without/256 {
		return both[:middle]
	}
	return append(both[:start], both[middle:]...)
}
