// Package columns is the filter for records of up to 256 bytes (SPEC.md section 4.8). It makes a part of
// each column.
package columns

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
)

// Info has the fixed facts about the filter.
var Info = &method.Info{ID: 8, Name: "columns", Since: 2, IsFilter: true, Price: 3 * cost.Percent, Doubt: 5 * cost.Percent}

// Filter is the method.
type Filter struct{}

// Info returns [Info].
func (Filter) Info() *method.Info { return Info }

// Append appends the header, the edges and the columns.
func (Filter) Append(w *method.Writer, dst []byte, a method.Array, p *method.Plan) []byte {
	h := method.Settings[header](p)
	dst, records := method.AppendEdges(h.append(dst), a.Data, h.offset, h.recordSize)
	columns := w.Scratch.Push(len(records))
	defer w.Scratch.Pop(columns)
	split(columns, records, h)

	count := len(records) / h.recordSize
	for start, width := range h.all() {
		dst = w.Parts.AppendPart(dst, a.Part(columns[start*count:][:width*count], method.Column, width))
	}
	return dst
}

// Decode decodes all the columns, and then merges them.
func (Filter) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	var h header
	edges, src, err := h.parse(c)
	if err != nil {
		return nil, err
	}
	records := method.MergeEdges(dst, edges, h.offset, h.recordSize)
	columns := r.Scratch.Push(len(records))
	defer r.Scratch.Pop(columns)

	count := len(records) / h.recordSize
	for start, width := range h.all() {
		if src, err = r.Parts.DecodePart(columns[start*count:][:width*count], src); err != nil {
			return nil, err
		}
	}
	merge(records, columns, &h)
	return src, nil
}

// Describe gives the size of a record, and the columns.
func (Filter) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	var h header
	_, src, err := h.parse(c)
	if err != nil {
		return nil, err
	}
	var columns []method.Part
	for _, width := range h.all() {
		columns = append(columns, method.Part{Role: "column", Size: width * h.records(c.Size)})
	}
	d.AddNumber("record_size", h.recordSize)
	d.AddNumber("columns", len(columns))
	return parts.DescribeParts(d, src, columns...)
}
