// Package planes is the filter for numbers of 1 to 8 bytes (SPEC.md section 4.4). It may subtract a
// prediction from each, and makes a part, or plane, of each byte position.
package planes

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
)

// Info has the fixed facts about the filter.
var Info = &method.Info{ID: 4, Name: "planes", Since: 1, HasParameters: true, IsFilter: true, Price: cost.Percent / 2, Doubt: 4 * cost.Percent}

// Filter is the method.
type Filter struct{}

// Info returns [Info].
func (Filter) Info() *method.Info { return Info }

// Plan returns the plan of a layout.
func (l Layout) Plan(size cost.Bits) method.Plan {
	p := method.NewPlan(Info, l, size)
	p.Predicts = l.Row != 0 || l.Step != NoStep && l.Step != Rotate
	return p
}

// LayoutOf returns the layout of one of the filter's plans, or the zero Layout for the zero Plan.
func LayoutOf(p *method.Plan) Layout { return *method.Settings[Layout](p) }

// Append appends the header, the edges and the planes.
func (Filter) Append(w *method.Writer, dst []byte, a method.Array, p *method.Plan) []byte {
	l := LayoutOf(p)
	if l.Row >= l.Elements(len(a.Data)) {
		return dst
	}
	dst, elements := method.AppendEdges(l.AppendHeader(dst, len(a.Data)), a.Data, l.Offset, l.ElementSize)
	planes := w.Scratch.Push(len(elements))
	defer w.Scratch.Pop(planes)
	Split(planes, elements, l)
	for plane := range slices.Chunk(planes, len(planes)/l.ElementSize) {
		dst = w.Parts.AppendPart(dst, a.Part(plane, method.Symbols, 0))
	}
	return dst
}

// Decode merges a single plane in place. Several at least halve the size, so however filters nest,
// the scratch memory stays under twice the block.
func (Filter) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	l, edges, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	count, elements := l.Elements(len(dst)), method.MergeEdges(dst, edges, l.Offset, l.ElementSize)
	planes := elements
	if l.ElementSize > 1 {
		planes = r.Scratch.Push(len(elements))
		defer r.Scratch.Pop(planes)
	}
	for j := range l.ElementSize {
		if src, err = r.Parts.DecodePart(planes[j*count:][:count], src); err != nil {
			return nil, err
		}
	}
	Merge(elements, planes, l)
	return src, nil
}

// Describe gives the layout and the planes.
func (Filter) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	l, _, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	step := l.Step.String()
	if l.Centered {
		step = "center"
	}
	d.AddNumber("element_size", l.ElementSize)
	d.AddWord("step", step)
	d.AddNumber("channels", l.Skip+1)
	d.AddByteOrder(l.BigEndian)
	if l.Row != 0 {
		d.AddNumber("row_length", l.Row)
	}
	return parts.DescribeParts(d, src, slices.Repeat([]method.Part{{Role: "plane", Size: l.Elements(c.Size)}}, l.ElementSize)...)
}
