// Package values is the filter for identifiers and categories of 4 or 8 bytes (SPEC.md section 4.9). Its
// parts are a sorted table of the distinct values, and each element's rank in it.
package values

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/word"
)

// Info has the fixed facts about the filter.
var Info = &method.Info{ID: 9, Name: "values", Since: 2, IsFilter: true, Price: 3 * cost.Percent, Doubt: 5 * cost.Percent}

// Filter is the method.
type Filter struct{}

// Info returns [Info].
func (Filter) Info() *method.Info { return Info }

// maxDistinct is the most values in a table.
const maxDistinct = 1 << 16

// A header states where the elements lie, and how many distinct ones there are.
type header struct {
	method.Numbers
	// distinct is 1 to maxDistinct, and at most half the number of elements.
	distinct int
}

// distinctLimit returns the most values that a table for count elements may have.
func distinctLimit(count int) int { return min(count/2, maxDistinct) }

// rankSize returns the number of bytes in an element's rank.
func (h header) rankSize() int {
	if h.distinct > 256 {
		return 2
	}
	return 1
}

// Append appends the header, the edges, the table and the ranks, unless there are too many distinct values.
func (Filter) Append(w *method.Writer, dst []byte, a method.Array, p *method.Plan) []byte {
	n, ranker := *method.Settings[method.Numbers](p), method.MemoryOf[ranker](&w.Memory, Info)
	elements, count := method.WholeElements(a.Data, n.Offset, n.ElementSize), n.Elements(len(a.Data))
	indexes := w.Scratch.Push(2 * count)
	defer w.Scratch.Pop(indexes)
	h := header{n, ranker.index(indexes, elements, n.ElementSize, distinctLimit(count))}
	if h.distinct == 0 {
		return dst
	}
	table := w.Scratch.Push(h.distinct * n.ElementSize)
	defer w.Scratch.Pop(table)
	ranks := ranker.rank(table, indexes, h)

	dst = word.Append(append(Info.AppendTag(dst, 0), n.Byte()), uint64(h.distinct-1), 2)
	dst, _ = method.AppendEdges(dst, a.Data, n.Offset, n.ElementSize)
	dst = w.Parts.AppendPart(dst, a.Part(table, method.Integers, n.ElementSize))
	return w.Parts.AppendPart(dst, a.Part(ranks, method.Integers, h.rankSize()))
}

// parse reads a header and the edges, and returns the parts that follow them.
func parse(c method.Content) (h header, edges, parts []byte, err error) {
	if h.Numbers, err = method.ParseNumbers(c.Body[0], c.Size); err != nil {
		return h, nil, nil, err
	}
	field, src, err := method.Take(c.Body[1:], 2)
	if err != nil {
		return h, nil, nil, err
	}
	h.distinct = int(word.Parse(field)) + 1
	if h.distinct > distinctLimit(h.Elements(c.Size)) {
		return h, nil, nil, method.Corrupt("table of values is too long")
	}
	edges, parts, err = method.TakeEdges(src, c.Size, h.Offset, h.ElementSize)
	return h, edges, parts, err
}

var errRank = method.Corrupt("rank is past the table of values")

// Decode decodes the ranks into the end of the elements that they stand for, so that only the table
// needs scratch memory.
func (Filter) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	h, edges, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	elements := method.MergeEdges(dst, edges, h.Offset, h.ElementSize)
	table := r.Scratch.Push(h.distinct * h.ElementSize)
	defer r.Scratch.Pop(table)
	for _, part := range [...][]byte{table, elements[len(elements)-h.Elements(len(dst))*h.rankSize():]} {
		if src, err = r.Parts.DecodePart(part, src); err != nil {
			return nil, err
		}
	}
	ok := merge(elements, table, h)
	if !ok {
		return nil, errRank
	}
	return src, nil
}

// Describe gives the layout, the table and the ranks.
func (Filter) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	h, _, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	h.Describe(d)
	d.AddNumber("distinct_values", h.distinct)
	return parts.DescribeParts(d, src,
		method.Part{Role: "table", Size: h.distinct * h.ElementSize}, method.Part{Role: "ranks", Size: h.Elements(c.Size) * h.rankSize()})
}
