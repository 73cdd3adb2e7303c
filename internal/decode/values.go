package decode

import (
	"fmt"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/filter"
)

var errRank = fmt.Errorf("%w: rank is past the table of values", format.ErrCorrupt)

// decodeValues decodes the ranks into the end of the elements that they stand for, so that only
// the table needs scratch memory.
func (d *Decoder) decodeValues(dst, edges, src []byte, h format.ValuesHeader, depth int) (rest []byte, err error) {
	elements := filter.MergeEdges(dst, edges, h.Offset, h.ElementSize)
	table := d.scratch.Push(h.Distinct * h.ElementSize)
	defer d.scratch.Pop(table)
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
