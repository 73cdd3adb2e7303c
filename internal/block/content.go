package block

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/entropy"
)

// appendPart appends the content of a filter's part, which it ranks first.
func (e *Encoder) appendPart(dst []byte, a choose.Array) []byte {
	first := len(e.plans)
	e.plans = e.chooser.Rank(e.plans, a)
	dst, _ = e.appendSmallest(dst, &a, e.plans[first:])
	e.plans = e.plans[:first]
	return dst
}

// appendSmallest writes the first plan, and each later one that might still beat the smallest
// so far. It keeps the smallest, or else stores the array, and returns the method that it kept.
func (e *Encoder) appendSmallest(dst []byte, a *choose.Array, plans []choose.Plan) (_ []byte, kept format.Method) {
	out, kept, smallest := dst, format.Stored, cost.Bytes(1+len(a.Data))+1
	for i := range plans {
		p, start := &plans[i], len(out)
		if i > 0 && !e.level.Promises(a, p, smallest) {
			e.trace(a, p, 0)
			continue
		}
		var size cost.Bits
		out, size = e.appendPlan(out, a, p)
		e.trace(a, p, size)
		if len(out) == start || p.Priced(size) >= smallest {
			out = out[:start]
			continue
		}
		kept, smallest = p.Method, p.Priced(size)
		if start > len(dst) {
			out = append(out[:len(dst)], out[start:]...)
		}
	}
	if kept == format.Stored {
		out, _ = e.appendPlan(out, a, &choose.Plan{Method: format.Stored})
	}
	return out, kept
}

// appendPlan appends a part as a content, or a segment as blocks. It returns the size to compare
// with other plans, which leaves out the header and checksum that any plan's block has.
func (e *Encoder) appendPlan(dst []byte, a *choose.Array, p *choose.Plan) (out []byte, size cost.Bits) {
	uncounted := 0
	switch {
	case a.Depth > 0:
		out = e.appendContent(dst, a, p)
		return out, cost.Bytes(len(out) - len(dst))
	case p.Method == format.Matches && e.group.links:
		out, uncounted = e.appendGroupMatches(dst, a, p.Entropy)
	default:
		out = e.appendBlock(dst, a, p)
	}
	var header [format.MaxBlockOverhead]byte
	uncounted += len(e.group.openBlock(header[:0], a)) + format.ChecksumSize
	return out, cost.Bytes(max(len(out)-len(dst)-uncounted, 0))
}

// appendBlock appends an array as one block, or nothing if the plan does not suit it.
func (e *Encoder) appendBlock(dst []byte, a *choose.Array, p *choose.Plan) []byte {
	dst, _ = e.group.closeBlock(dst, e.appendContent(e.openBlock(dst, a), a, p), a)
	return dst
}

func (e *Encoder) openBlock(dst []byte, a *choose.Array) []byte {
	dst = e.group.openBlock(dst, a)
	e.coder.Begin(dst)
	return dst
}

// appendContent appends the content that a plan describes. It appends nothing if the plan, which
// was made for a sample, does not suit the whole array.
func (e *Encoder) appendContent(dst []byte, a *choose.Array, p *choose.Plan) []byte {
	switch p.Method {
	case format.Stored:
		return entropy.AppendStored(dst, a.Data)
	case format.Sparse:
		return e.appendSparse(dst, a, p.Value)
	case format.Planes:
		return e.appendPlanes(dst, a, p.Layout)
	case format.Columns:
		return e.appendColumns(dst, a, &p.Columns)
	case format.Values:
		return e.appendValues(dst, a, p.Numbers)
	case format.Decimals:
		return e.appendDecimals(dst, a, format.DecimalsHeader{Numbers: p.Numbers, Places: p.Places})
	case format.Matches:
		return e.appendMatches(dst, a, p.Entropy)
	}
	return e.coder.Append(dst, a.Data, e.coding, a.Depth > 0)
}

// A Trial is a plan that an Encoder has weighed for an array.
type Trial struct {
	choose.Plan
	// Depth and Length are those of the array.
	Depth, Length int
	// Written is the real size, or 0 if the plan was passed over or did not suit.
	Written cost.Bits
}

func (e *Encoder) trace(a *choose.Array, p *choose.Plan, written cost.Bits) {
	if e.Trace != nil {
		e.Trace(Trial{*p, a.Depth, len(a.Data), written})
	}
}
