package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/entropy"
	"github.com/aifvzip/aifvzip/internal/filter"
)

// The writers of the filters other than matches. Each leaves its array as it is.

// appendSparse appends an array split around value.
func (e *Encoder) appendSparse(dst []byte, a *choose.Array, value byte) []byte {
	parts := e.scratch.Push(len(a.Data) + filter.MaskSize(len(a.Data)))
	defer e.scratch.Pop(parts)
	others, mask := parts[:len(a.Data)], parts[len(a.Data):]
	count := filter.SplitSparse(others, mask, a.Data, value)
	switch count {
	case 0:
		return entropy.AppendRun(dst, value)
	case len(a.Data): // the input has changed since it was sampled
		return dst
	}
	dst = (&format.Content{Method: format.Sparse, Size: len(a.Data), Value: value, Others: count}).Append(dst)
	dst = e.appendPart(dst, a.Part(others[:count], choose.Symbols, 0))
	return e.appendPart(dst, a.Part(mask, choose.Symbols, 0))
}

func (e *Encoder) appendPlanes(dst []byte, a *choose.Array, l format.Layout) []byte {
	dst = (&format.Content{Method: format.Planes, Size: len(a.Data), Layout: l}).Append(dst)
	dst, elements := filter.AppendEdges(dst, a.Data, l.Offset, l.ElementSize)
	planes := e.scratch.Push(len(elements))
	defer e.scratch.Pop(planes)
	filter.SplitPlanes(planes, elements, l)
	for plane := range slices.Chunk(planes, len(planes)/l.ElementSize) {
		dst = e.appendPart(dst, a.Part(plane, choose.Symbols, 0))
	}
	return dst
}

func (e *Encoder) appendColumns(dst []byte, a *choose.Array, h *format.ColumnsHeader) []byte {
	dst = (&format.Content{Method: format.Columns, Columns: *h}).Append(dst)
	dst, records := filter.AppendEdges(dst, a.Data, h.Offset, h.RecordSize)
	columns := e.scratch.Push(len(records))
	defer e.scratch.Pop(columns)
	filter.SplitColumns(columns, records, h)

	count := len(records) / h.RecordSize
	for start, width := range h.All() {
		dst = e.appendPart(dst, a.Part(columns[start*count:][:width*count], choose.Column, width))
	}
	return dst
}

// appendValues appends an array as a table and ranks, unless it has too many distinct values.
func (e *Encoder) appendValues(dst []byte, a *choose.Array, n format.Numbers) []byte {
	elements, count := filter.WholeElements(a.Data, n.Offset, n.ElementSize), n.Elements(len(a.Data))
	indexes := e.scratch.Push(2 * count)
	defer e.scratch.Pop(indexes)
	h := format.ValuesHeader{Numbers: n, Distinct: e.ranker.Index(indexes, elements, n.ElementSize, choose.MaxDistinct(count))}
	if h.Distinct == 0 {
		return dst
	}
	table := e.scratch.Push(h.Distinct * n.ElementSize)
	defer e.scratch.Pop(table)
	ranks := e.ranker.Rank(table, indexes, h)

	dst = (&format.Content{Method: format.Values, Values: h}).Append(dst)
	dst, _ = filter.AppendEdges(dst, a.Data, n.Offset, n.ElementSize)
	dst = e.appendPart(dst, a.Part(table, choose.Integers, n.ElementSize))
	return e.appendPart(dst, a.Part(ranks, choose.Integers, h.RankSize()))
}

// appendDecimals appends an array of floats as integers, unless too many are exceptions.
func (e *Encoder) appendDecimals(dst []byte, a *choose.Array, h format.DecimalsHeader) []byte {
	size := h.ElementSize
	floats := filter.WholeElements(a.Data, h.Offset, size)
	parts := e.scratch.Push(len(floats) + h.MaxExceptions(len(a.Data))*size)
	defer e.scratch.Pop(parts)
	integers := parts[:len(floats)]
	exceptions, ok := filter.SplitDecimals(integers, parts[len(floats):len(floats)], floats, h)
	if !ok {
		return dst
	}

	h.Exceptions = len(exceptions) / size
	dst = (&format.Content{Method: format.Decimals, Size: len(a.Data), Decimals: h}).Append(dst)
	dst, _ = filter.AppendEdges(dst, a.Data, h.Offset, size)
	dst = e.appendPart(dst, a.Part(integers, choose.Integers, size))
	if h.Exceptions > 0 {
		dst = e.appendPart(dst, a.Part(exceptions, choose.Integers, size))
	}
	return dst
}
