package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/entropy"
	"github.com/aifvzip/aifvzip/format"
)

// appendPart appends bytes that have no elements to find. Within a filter, part is
// scratch memory and is used up.
func (e *Encoder) appendPart(dst, part []byte, in scope) []byte {
	if e.options.NoFilters || in.depth == format.MaxFilterDepth || len(part) < minSparse {
		return e.appendCoded(dst, part, in, in.depth > 0)
	}
	s := quickSummary(part)
	if in.depth > 0 && !in.effort.searches && isNoise(s) {
		return entropy.AppendStored(dst, part)
	}
	near := e.partTrial(part, s, in)
	if near >= e.options.level().partShare {
		return e.appendSymbols(dst, part, s, in)
	}

	out, ok := e.appendMatches(dst, part, s, in)
	if ok && near < whole/2 && !in.effort.triesSparse(s) {
		return out
	}
	both := e.appendSymbols(out, part, s, in)
	return keepShorter(both, len(dst), len(out))
}

// appendSymbols appends a part with no matches: sparse if one value dominates, otherwise
// as it is.
func (e *Encoder) appendSymbols(dst, part []byte, s cost.Summary, in scope) []byte {
	if in.effort.triesSparse(s) {
		if out, ok := e.appendSparse(dst, part, s.Value, in); ok {
			return out
		}
	}
	return e.appendCoded(dst, part, in, in.depth > 0)
}

// appendCoded appends bytes with no further filter. mayBeNoise lets the effort store
// those that would barely shrink.
func (e *Encoder) appendCoded(dst, src []byte, in scope, mayBeNoise bool) []byte {
	return e.coder.Append(dst, src, e.coding(in), mayBeNoise)
}

func (e *Encoder) coding(in scope) entropy.Options {
	return entropy.Options{Effort: in.effort.coding, Trees: e.options.Trees, Format: e.options.Format}
}

// keepShorter takes two forms of the same bytes: one with matches from start to middle,
// which may be empty, and then one without. It keeps the first only if that is enough
// shorter to repay its slower decoding.
func keepShorter(both []byte, start, middle int) []byte {
	if isShorter(middle-start, len(both)-middle) {
		return both[:middle]
	}
	return append(both[:start], both[middle:]...)
}

func isShorter(with, without int) bool { return with > 0 && with < without-without/256 }
