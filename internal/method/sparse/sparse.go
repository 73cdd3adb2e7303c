// Package sparse is the filter for bytes that mostly have one value (SPEC.md section 4.3). Its parts are
// the other bytes, and a mask of their places. Its kernels are in package shuffle, since estimates use them too.
package sparse

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/shuffle"
)

// Info has the fixed facts about the filter.
var Info = &method.Info{ID: 3, Name: "sparse", Since: 1, IsFilter: true, Price: 2 * cost.Percent}

// Filter is the method.
type Filter struct{}

// Info returns [Info].
func (Filter) Info() *method.Info { return Info }

// Bid bids the bytes with their commonest value split off. That estimate and the one with no filter
// come from the same counts and err alike, so the two count as plans of one method.
func (Filter) Bid(r *method.Ranking) {
	r.Bid(method.NewPlan(Info, r.Bytes.Value, r.Bytes.Sparse))
	r.Plans = r.Plans[:min(len(r.Plans), r.Options.Trials)]
}

// Append appends the dominant byte, the number of others, and the two parts.
func (Filter) Append(w *method.Writer, dst []byte, a method.Array, p *method.Plan) []byte {
	parts := w.Scratch.Push(len(a.Data) + shuffle.MaskSize(len(a.Data)))
	defer w.Scratch.Pop(parts)
	value, others, mask := *method.Settings[byte](p), parts[:len(a.Data)], parts[len(a.Data):]
	count := shuffle.SplitSparse(others, mask, a.Data, value)
	switch count {
	case 0:
		return coded.AppendRun(dst, value)
	case len(a.Data): // the value was sampled from other bytes
		return dst
	}
	dst = method.AppendCount(append(Info.AppendTag(dst, 0), value), count, len(a.Data))
	dst = w.Parts.AppendPart(dst, a.Part(others[:count], method.Symbols, 0))
	return w.Parts.AppendPart(dst, a.Part(mask, method.Symbols, 0))
}

// parse reads a header, and returns the parts that follow it.
func parse(c method.Content) (value byte, others int, parts []byte, err error) {
	others, parts, err = method.ParseCount(c.Body[1:], c.Size)
	if err == nil && (others < 1 || others >= c.Size) {
		err = method.Corrupt("sparse count is out of range")
	}
	return c.Body[0], others, parts, err
}

var errMask = method.Corrupt("sparse mask does not match its count")

// Decode decodes the other bytes into the end of dst, and spreads them from there, so that only the
// mask needs scratch memory.
func (Filter) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	value, others, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	if src, err = r.Parts.DecodePart(dst[len(dst)-others:], src); err != nil {
		return nil, err
	}
	mask := r.Scratch.Push(shuffle.MaskSize(len(dst)))
	defer r.Scratch.Pop(mask)
	if src, err = r.Parts.DecodePart(mask, src); err != nil {
		return nil, err
	}
	ok := shuffle.MergeSparse(dst, mask, others, value)
	if !ok {
		return nil, errMask
	}
	return src, nil
}

// Describe gives the two parts.
func (Filter) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	_, others, src, err := parse(c)
	if err != nil {
		return nil, err
	}
	return parts.DescribeParts(d, src, method.Part{Role: "others", Size: others}, method.Part{Role: "mask", Size: shuffle.MaskSize(c.Size)})
}
