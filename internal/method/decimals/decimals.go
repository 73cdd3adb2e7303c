// Package decimals is the filter for floats that were rounded to a few decimal places (SPEC.md section
// 4.10). Its parts are the floats as integers, and the exceptions that could not be made integers.
package decimals

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
)

// Info has the fixed facts about the filter.
var Info = &method.Info{ID: 10, Name: "decimals", Since: 2, IsFilter: true, Price: cost.Percent, Doubt: 5 * cost.Percent}

// Filter is the method.
type Filter struct{}

// Info returns [Info].
func (Filter) Info() *method.Info { return Info }

// maxPlaces is the most decimal places. No higher power of ten is a float64.
const maxPlaces = 22

// A header states where the floats lie, their decimal places, and how many are exceptions.
type header struct {
	method.Numbers
	// A float is an integer divided by ten to the power of places.
	places, exceptions int
}

// maxExceptions returns the most exceptions that a content of size bytes may have.
func (h header) maxExceptions(size int) int { return h.Elements(size) / 8 }

// NumbersOf returns where the floats of one of the filter's plans lie.
func NumbersOf(p *method.Plan) method.Numbers { return method.Settings[header](p).Numbers }

// Append appends the header, the edges, the integers and the exceptions, unless those are too many.
func (Filter) Append(w *method.Writer, dst []byte, a method.Array, p *method.Plan) []byte {
	h := *method.Settings[header](p)
	size, floats := h.ElementSize, method.WholeElements(a.Data, h.Offset, h.ElementSize)
	parts := w.Scratch.Push(len(floats) + h.maxExceptions(len(a.Data))*size)
	defer w.Scratch.Pop(parts)
	integers := parts[:len(floats)]
	exceptions, ok := split(integers, parts[len(floats):len(floats)], floats, h)
	if !ok {
		return dst
	}

	dst = method.AppendCount(append(Info.AppendTag(dst, 0), h.Byte(), byte(h.places)), len(exceptions)/size, len(a.Data))
	dst, _ = method.AppendEdges(dst, a.Data, h.Offset, size)
	dst = w.Parts.AppendPart(dst, a.Part(integers, method.Integers, size))
	if len(exceptions) > 0 {
		dst = w.Parts.AppendPart(dst, a.Part(exceptions, method.Integers, size))
	}
	return dst
}

// parse reads a header and the edges, and returns the parts that follow them.
func parse(c method.Content) (h header, edges, parts []byte, err error) {
	if h.Numbers, err = method.ParseNumbers(c.Body[0], c.Size); err != nil {
		return h, nil, nil, err
	}
	if len(c.Body) < 2 {
		return h, nil, nil, method.ErrCut
	}
	h.places = int(c.Body[1])
	h.exceptions, parts, err = method.ParseCount(c.Body[2:], c.Size)
	switch {
	case err != nil:
		return h, nil, nil, err
	case h.places > maxPlaces:
		return h, nil, nil, method.Corrupt("too many decimal places")
	case h.exceptions > h.maxExceptions(c.Size):
		return h, nil, nil, method.Corrupt("decimals have too many exceptions")
	}
	edges, parts, err = method.TakeEdges(parts, c.Size, h.Offset, h.ElementSize)
	return h, edges, parts, err
}

var errExceptions = method.Corrupt("decimals do not match their count of exceptions")

// Decode decodes the integers into dst and turns them into floats in place, so that only the
// exceptions need scratch memory.
func (Filter) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	h, edges, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	elements := method.MergeEdges(dst, edges, h.Offset, h.ElementSize)
	if src, err = r.Parts.DecodePart(elements, src); err != nil {
		return nil, err
	}
	exceptions := r.Scratch.Push(h.exceptions * h.ElementSize)
	defer r.Scratch.Pop(exceptions)
	if h.exceptions > 0 {
		if src, err = r.Parts.DecodePart(exceptions, src); err != nil {
			return nil, err
		}
	}
	ok := merge(elements, exceptions, h)
	if !ok {
		return nil, errExceptions
	}
	return src, nil
}

// Describe gives the layout, the integers and the exceptions.
func (Filter) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	h, _, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	h.Describe(d)
	d.AddNumber("decimal_places", h.places)
	d.AddNumber("exceptions", h.exceptions)
	return parts.DescribeParts(d, src,
		method.Part{Role: "integers", Size: h.Elements(c.Size) * h.ElementSize}, method.Part{Role: "exceptions", Size: h.exceptions * h.ElementSize})
}
