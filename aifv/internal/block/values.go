package block

import (
	"fmt"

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
	elements, count := wholeElements(src, n.Offset, n.ElementSize), n.Elements(len(src))
	indexes := e.scratch.push(2 * count)
	defer e.scratch.pop(indexes)
	h := format.ValuesHeader{Numbers: n}
	h.Distinct = e.detector.ranker.Index(indexes, elements, n.ElementSize, in.effort.maxDistinct(count))
	if h.Distinct == 0 {
		return dst, false
	}
	table := e.scratch.push(h.Distinct * n.ElementSize)
	defer e.scratch.pop(table)
	ranks := e.detector.ranker.Rank(table, indexes, h)

	dst = (&format.Content{Method: format.Values, Values: h}).Append(dst)
	dst, _ = appendEdges(dst, src, n.Offset, n.ElementSize)
	dst = e.appendArray(dst, table, integerShape(n.ElementSize), in.inner())
	return e.appendArray(dst, ranks, integerShape(h.RankSize()), in.inner()), true
}

var errRank = fmt.Errorf("%w: rank is past the table of values", format.ErrCorrupt)

func (d *Decoder) decodeValues(dst, edges, src []byte, h format.ValuesHeader, depth int) (rest []byte, err error) {
	elements := decodeEdges(dst, edges, h.Offset, h.ElementSize)
	table := d.scratch.push(h.Distinct * h.ElementSize)
	defer d.scratch.pop(table)
	if src, err = d.decode(table, src, depth); err != nil {
		return nil, err
	}
	if src, err = d.decode(elements[len(elements)-h.Elements(len(dst))*h.RankSize():], src, depth); err != nil {
		return nil, err
	}
	if !filter.MergeValues(elements, table, h) {
		return nil, errRank
	}
	return src, nil
}
