package content

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/method/matches"
)

// These plans need no ranking.
var storedPlan, codedPlan = method.Plan{Method: coded.StoredInfo}, method.Plan{Method: coded.Info}

// AppendPart is for the filters. It ranks a part, and appends its smallest content.
func (e *Encoder) AppendPart(dst []byte, a method.Array) []byte {
	first := len(e.plans)
	e.plans = e.rank(e.plans, a)
	dst, _ = e.appendBest(dst, &a, e.plans[first:])
	e.plans = e.plans[:first]
	return dst
}

// appendBest is appendSmallest, but stores the array if no plan is better. It returns the method that it kept.
func (e *Encoder) appendBest(dst []byte, a *method.Array, plans []method.Plan) (_ []byte, kept *method.Info) {
	dst, p, _ := e.appendSmallest(dst, a, plans)
	if p == nil {
		p = &storedPlan
		dst, _ = e.appendPlan(dst, a, p)
	}
	return dst, p.Method
}

// appendSmallest writes the first plan, and each later one that might still beat the smallest
// so far. It keeps the smallest and returns its priced size, unless storing the array would be better.
func (e *Encoder) appendSmallest(dst []byte, a *method.Array, plans []method.Plan) (_ []byte, kept *method.Plan, smallest cost.Bits) {
	start, smallest := e.mark(dst), cost.Bytes(1+len(a.Data))+1
	for i := range plans {
		p, before := &plans[i], e.mark(dst)
		if i > 0 && !e.level.promises(a, p, smallest) {
			e.trace(a, p, 0)
			continue
		}
		var size cost.Bits
		dst, size = e.appendPlan(dst, a, p)
		e.trace(a, p, size)
		if len(dst) == before.bytes || p.Priced(size) >= smallest {
			dst = e.dropAfter(dst, before)
			continue
		}
		dst, kept, smallest = e.dropBetween(dst, start, before), p, p.Priced(size)
	}
	return dst, kept, smallest
}

// appendPlan appends a part as a content, or a segment as blocks. It returns the size to compare
// with other plans, which leaves out the header and checksum that any plan's block has.
func (e *Encoder) appendPlan(dst []byte, a *method.Array, p *method.Plan) (out []byte, size cost.Bits) {
	uncounted := 0
	switch {
	case a.Depth > 0:
		out = e.appendContent(dst, a, p)
		return out, cost.Bytes(len(out) - len(dst))
	case p.Method == matches.Info:
		out, uncounted = e.appendGroupMatches(dst, a, matches.LiteralEntropy(p))
	default:
		out = e.appendBlock(dst, a, p)
	}
	uncounted += e.Framing.HeaderSize(e.blockOf(a)) + e.Framing.TrailerSize
	return out, cost.Bytes(max(len(out)-len(dst)-uncounted, 0))
}

// appendContent appends the content that a plan describes, or nothing if the plan does not suit the array.
func (e *Encoder) appendContent(dst []byte, a *method.Array, p *method.Plan) []byte {
	if p.Method == coded.StoredInfo {
		return coded.AppendStored(dst, a.Data)
	}
	return candidateByID[p.Method.ID].Append(&e.writer, dst, *a, p)
}

// A Trial is a plan that an Encoder has weighed for an array.
type Trial struct {
	method.Plan
	// Depth and Length are those of the array.
	Depth, Length int
	// Written is the real size, or 0 if the plan was passed over or did not suit.
	Written cost.Bits
}

func (e *Encoder) trace(a *method.Array, p *method.Plan, written cost.Bits) {
	if e.Trace != nil {
		e.Trace(Trial{*p, a.Depth, len(a.Data), written})
	}
}
