package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

// maxDistinct returns the most values that a table for count elements may have. Sorting
// them takes time, which is spent on a long table only in a search.
func (f *effort) maxDistinct(count int) int {
	const shortTable = 1 << 10
	if f.searches {
		return min(count/2, format.MaxDistinct)
	}
	return min(count/2, max(count/8, shortTable), format.MaxDistinct)
}

// appendValues appends src as a table and ranks, unless it has too many distinct values.
func (e *Encoder) appendValues(dst, src []byte, n format.Numbers, in scope) (_ []byte, ok bool) {
	elements, count := filter.WholeElements(src, n.Offset, n.ElementSize), n.Elements(len(src))
	indexes := e.scratch.Push(2 * count)
	defer e.scratch.Pop(indexes)
	h := format.ValuesHeader{Numbers: n}
	h.Distinct = e.detector.ranker.Index(indexes, elements, n.ElementSize, in.effort.maxDistinct(count))
	if h.Distinct == 0 {
		return dst, false
	}
	table := e.scratch.Push(h.Distinct * n.ElementSize)
	defer e.scratch.Pop(table)
	ranks := e.detector.ranker.Rank(table, indexes, h)

	dst = (&format.Content{Method: format.Values, Values: h}).Append(dst)
	dst, _ = filter.AppendEdges(dst, src, n.Offset, n.ElementSize)
	dst = e.appendArray(dst, table, integerShape(n.ElementSize), in.inner())
	return e.appendArray(dst, ranks, integerShape(h.RankSize()), in.inner()), true
}
