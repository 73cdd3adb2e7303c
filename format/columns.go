package format

import (
	"iter"
	"math/bits"
)

// A columns content (SPEC.md section 4.8) states the size of a record and where each
// of its columns ends. The payload is the bytes before and after the whole records.
var columnsMethod = methodInfo{
	name:  "columns",
	since: Version2,
	parse: parseColumns,
	append: func(dst []byte, c Content) []byte {
		h := &c.Columns
		dst = append(Columns.appendTag(dst, 0), byte(h.RecordSize-1), byte(h.Offset))
		return append(dst, h.ends[:h.endsSize()]...)
	},
	payloadSize: func(c *Content) int { return edgeSize(c.Size, c.Columns.Offset, c.Columns.RecordSize) },
	parts: func(c Content) (parts []part) {
		for _, width := range c.Columns.All() {
			parts = append(parts, part{"column", width * c.Columns.records(c.Size)})
		}
		return parts
	},
	describe: func(d *Description, c Content) error {
		columns := 0
		for range c.Columns.All() {
			columns++
		}
		d.Parameters = []Parameter{{Name: "record_size", Number: c.Columns.RecordSize}, {Name: "columns", Number: columns}}
		return nil
	},
}

// MaxRecordSize is the longest record of a Columns content.
const MaxRecordSize = 256

// A ColumnsHeader has the fields of a Columns content.
type ColumnsHeader struct {
	// RecordSize is 2 to MaxRecordSize.
	RecordSize int
	// Offset is where the first whole record starts. It is below RecordSize.
	Offset int
	// ends has a bit for each byte of a record, set at the last of each column.
	ends [MaxRecordSize / 8]byte
}

// records returns the number of whole records in size bytes.
func (h *ColumnsHeader) records(size int) int { return wholeElements(size, h.Offset, h.RecordSize) }

// EndColumn ends a column after the first end bytes of a record. The last column must
// end with the record, and none may be wider than half of it.
func (h *ColumnsHeader) EndColumn(end int) { h.ends[(end-1)/8] |= 1 << ((end - 1) % 8) }

// All yields the start and the width of each column in a record.
func (h *ColumnsHeader) All() iter.Seq2[int, int] {
	return func(yield func(start, width int) bool) {
		start := 0
		for i, marks := range &h.ends {
			for ; marks != 0; marks &= marks - 1 {
				end := 8*i + bits.TrailingZeros8(marks) + 1
				if !yield(start, end-start) {
					return
				}
				start = end
			}
		}
	}
}

func (h *ColumnsHeader) endsSize() int { return (h.RecordSize + 7) / 8 }

func parseColumns(c *Content, _ int, src []byte) (rest []byte, err error) {
	h := &c.Columns
	*h = ColumnsHeader{RecordSize: int(src[0]) + 1}
	if len(src) < 2+h.endsSize() {
		return nil, errContentCut
	}
	h.Offset = int(src[1])
	rest = src[2+copy(h.ends[:h.endsSize()], src[2:]):]

	// Parts of at most half the size keep the decoder's scratch memory bounded.
	end := 0
	for start, width := range h.All() {
		if end = start + width; 2*width > h.RecordSize {
			return nil, corrupt("a column is wider than half its record")
		}
	}
	switch {
	case end != h.RecordSize:
		return nil, corrupt("columns do not fill their record")
	case h.Offset >= h.RecordSize:
		return nil, corrupt("columns start past their first record")
	case h.records(c.Size) < 1:
		return nil, corrupt("columns hold no whole record")
	}
	return rest, nil
}
