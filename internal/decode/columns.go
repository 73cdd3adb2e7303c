package decode

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/filter"
)

func (d *Decoder) decodeColumns(dst, edges, src []byte, h format.ColumnsHeader, depth int) (rest []byte, err error) {
	records := filter.MergeEdges(dst, edges, h.Offset, h.RecordSize)
	columns := d.scratch.Push(len(records))
	defer d.scratch.Pop(columns)

	count := len(records) / h.RecordSize
	for start, width := range h.All() {
		if src, err = d.decode(columns[start*count:][:width*count], src, depth); err != nil {
			return nil, err
		}
	}
	filter.MergeColumns(records, columns, &h)
	return src, nil
}
