// Package fields is the filter for logs, tables, JSON and other text that has values in regular places
// (SPEC.md section 4.13). The text becomes a skeleton with holes, and columns of numbers and strings that
// fill them. The decoder knows nothing of how the fields were found.
package fields

import (
	"bytes"
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/matches"
	"github.com/aifvzip/aifvzip/model"
)

// Info has the fixed facts about the filter.
var Info = &method.Info{ID: 13, Name: "fields", Since: 4, IsFilter: true, WholeBlock: true, WholeText: true}

// Filter is the method.
type Filter struct{}

// Info returns [Info].
func (Filter) Info() *method.Info { return Info }

// An encoder is the memory for finding and writing fields.
type encoder struct {
	learner  learner
	splitter splitter
	writer   writer
}

// Columns are learnt from a sample of at least minLearnt bytes. A bid rests on a sample lookShare times smaller.
const lookShare, minLearnt = 8, 32 << 10

// learn has the learner choose the columns of a text, from the level's sample or a share of it.
func (e *encoder) learn(o *method.Options, text []byte, st *style, share int) (gain, size cost.Bits) {
	e.learner.judged = min(o.Fields.Judged, maxJudged)
	return e.learner.learn(text, st, max(len(text)/o.Fields.SampleOneIn, minLearnt)/share)
}

// Bid bids the styles whose columns promise to save enough of what matches would take.
func (Filter) Bid(r *method.Ranking) {
	o := &r.Options
	if !r.IsWhole || o.Fields.MinText == 0 || len(r.Data) < o.Fields.MinText {
		return
	}
	e, rival := method.MemoryOf[encoder](&r.Memory, Info), rival{ranking: r}
	var memory [2]style
	bids := 0
	for _, st := range appendStyles(memory[:0], r.Data, r.Sample(0, 1).Data) {
		if bids == o.Trials {
			return
		}
		p := method.NewPlan(Info, st, 0)
		gain, columns := e.learn(o, r.Data, &st, lookShare)
		// Bases and quality scores cost about a bit a byte more in one code than apart, which no column's estimate shows.
		// That bit counts double, because the other gains are overstated about twofold and Promise allows for it.
		if st.syntax == reads {
			gain += 2 * cost.Bits(len(r.Data))
		}
		if !o.Fields.Cautious || st.syntax == reads {
			columns = 0
		}
		size := rival.sizeBetween(columns, gain.Scaled(int(cost.Whole), int(o.Fields.Promise)))
		if size != 0 {
			p.Size, p.Price = max(size-gain, size/2), o.Fields.Price
			r.BidWithLeast(p)
			bids++
		}
	}
}

// A rival estimates what matches would take, each time more slowly and more closely, as far as a bid needs.
type rival struct {
	ranking *method.Ranking
	stage   int
	size    cost.Bits
}

// sizeBetween returns the closest estimate if that is at least floor and below limit, and otherwise 0.
func (m *rival) sizeBetween(floor, limit cost.Bits) cost.Bits {
	r := m.ranking
	// The stages are the size without matches, a short trial parse, and a long one. The long one takes longTrial bytes,
	// but between 1/leastShare and 1/mostShare of the text. Each estimate may be up to overstated times too high.
	const shortTrial, longTrial, leastShare, mostShare = 2 << 10, 64 << 10, 48, 4
	stages := [...]struct{ trial, overstated int }{{0, 32}, {shortTrial, 4}, {max(len(r.Data)/leastShare, min(len(r.Data)/mostShare, longTrial)), 1}}
	if m.stage == 0 {
		m.size = r.Bytes.Plain
	}
	for m.size >= floor && m.size < limit*cost.Bits(stages[m.stage].overstated) {
		if m.stage == len(stages)-1 {
			return m.size
		}
		m.stage++
		m.size = matches.Try(r, stages[m.stage].trial)
	}
	return 0
}

// Append appends the skeleton and the columns, unless the text has every byte value or no column gains.
func (Filter) Append(w *method.Writer, dst []byte, a method.Array, p *method.Plan) []byte {
	e, st := method.MemoryOf[encoder](&w.Memory, Info), *method.Settings[style](p)
	hole, ok := absentByte(a.Data)
	if !ok {
		return dst
	}
	gain, _ := e.learn(&w.Options, a.Data, &st, 1)
	if gain == 0 {
		return dst
	}
	s, scanner := &e.splitter, &e.learner.scanner
	s.reset(a.Data, hole, e.learner.chosen)
	// A hole is longer than a value of one byte, so a skeleton can outgrow its limit. The writer then refuses it.
	for scanner.reset(&st, a.Data, 0, len(a.Data)); !scanner.done() && len(s.skeleton) <= method.MaxSize; {
		s.take(scanner.next())
	}
	s.finish()
	e.writer.splitter, e.writer.estimator = s, &e.learner.estimator
	dst = e.writer.append(w, dst, &a)
	s.text, scanner.text = nil, nil
	return dst
}

// absentByte returns a value that no byte of text has. That is nearly always 0.
func absentByte(text []byte) (value byte, ok bool) {
	if bytes.IndexByte(text, 0) < 0 {
		return 0, true
	}
	var counts model.Counts
	counts.Add(text)
	i := slices.Index(counts[:], 0)
	return byte(i), i >= 0
}
