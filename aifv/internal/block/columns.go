package block

import (
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
)

func (e *Encoder) appendColumns(dst, src []byte, h *format.ColumnsHeader, in scope) []byte {
	dst = (&format.Content{Method: format.Columns, Columns: *h}).Append(dst)
	dst, records := filter.AppendEdges(dst, src, h.Offset, h.RecordSize)
	columns := e.scratch.Push(len(records))
	defer e.scratch.Pop(columns)
	filter.SplitColumns(columns, records, h)

	count := len(records) / h.RecordSize
	for start, width := range h.All() {
		if column := columns[start*count:][:width*count]; IsElementSize(width) {
			dst = e.appendArray(dst, column, columnShape(width), in.inner())
		} else {
			dst = e.appendPart(dst, column, in.inner())
		}
	}
	return dst
}

// join extends s with the segment that follows it, and reports whether it did. It does if
// both are the same records, whose many short columns then need fewer codes. The seam must
// not be a boundary that firstKind found.
func (s *segment) join(next *segment) bool {
	a, b := &s.guess, &next.guess
	if a.method != format.Columns || b.method != format.Columns || a.columns.RecordSize != b.columns.RecordSize {
		return false
	}
	s.src = s.src[:len(s.src)+len(next.src)]
	a.bits, a.planesBits, a.plainBits = a.bits+b.bits, a.planesBits+b.planesBits, a.plainBits+b.plainBits
	return true
}
