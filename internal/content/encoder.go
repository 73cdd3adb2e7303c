package content

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/method/matches"
)

// An Input is the bytes that one call of Encode codes, with those of their group before them.
type Input struct {
	// Group[Start:] is to be coded, and is not empty. A Start of 0 begins a group. Otherwise the
	// Encoder's last call coded the bytes before Start, which may since have moved in memory.
	// Group has at most 16 MiB.
	Group []byte
	Start int
	// More says that the group may go on after these bytes.
	More bool
}

// isGroup reports whether the input is a whole group.
func (in *Input) isGroup() bool { return in.Start == 0 && !in.More }

// An Encoder codes the input of a group as the contents of blocks. It is ready once it has a Framing,
// and its output never depends on earlier groups.
type Encoder struct {
	Framing *Framing
	// Trace, unless nil, is called for each plan once it has been written or passed over.
	Trace func(Trial)

	input   Input // Encode sets its Group to nil when it returns
	options Options
	level   *level
	out     []byte
	blocks  []Block // those in out

	writer                  method.Writer
	ranking                 method.Ranking
	segments                []segment
	isSplit                 bool // whether some of the input has been divided into segments
	segmentPlans, textPlans []method.Plan
	plans                   []method.Plan // of the parts that are being written, outermost first

	finder  lz.Finder
	repeats []lz.Match // what the finder has seen in the latest stretch
	matcher matcher
	head    head
	floor   *Encoder // for the level's floor, or for doing without the dictionary
}

// Encode returns the blocks of an input. out has their contents in order, each with the room that the
// Framing asks for around it. It exceeds the input by at most Framing.MaxOverhead for each BlockSize, or
// else DefaultSize, that the input starts, and by as much again for the head of a group that has a
// dictionary. The results are valid until the next call.
func (e *Encoder) Encode(in Input, o Options) (out []byte, blocks []Block) {
	e.begin(in, o)
	start := in.Start
	if o.Dictionary != nil {
		start = e.addHead()
	}
	if start < len(in.Group) {
		e.addSegments(start)
	}
	e.input.Group = nil
	clear(e.segments[:cap(e.segments)])

	second, ok := e.secondTry(&in)
	if !ok {
		return e.out, e.blocks
	}
	if e.floor == nil {
		e.floor = &Encoder{Framing: e.Framing}
	}
	out, blocks = e.floor.Encode(in, second)
	if len(out) < len(e.out) {
		return out, blocks
	}
	return e.out, e.blocks
}

// secondTry returns other options with which an input that has just been coded may come out smaller. A group that
// comes in several calls has no second try, since the next call needs this Encoder's state.
func (e *Encoder) secondTry(in *Input) (o Options, ok bool) {
	o = e.options
	if !in.isGroup() {
		return o, false
	}
	if e.head.isDoubtful(len(in.Group), len(e.out)) {
		o.Dictionary = nil
		return o, true
	}
	// In data that is nearly all repeats, the size comes from rare events that samples miss, and a simpler level can
	// do better by luck. The try is cheap there. Ordinary logs shrink a hundredfold, so text that was coded whole
	// must have shrunk far more to count as such data.
	usualRatio := 1000
	if e.isSplit {
		usualRatio = 16
	}
	isNearlyAllRepeats := o.Links() && len(e.out) < len(in.Group)/usualRatio
	o.Level = e.level.floor
	return o, o.Level > 0 && levelFor(o) != e.level && (e.level.alwaysFloor || isNearlyAllRepeats)
}

// begin starts on an input.
func (e *Encoder) begin(in Input, o Options) {
	e.input, e.options, e.level, e.isSplit = in, o, levelFor(o), false
	e.out, e.blocks, e.plans, e.repeats = e.out[:0], e.blocks[:0], e.plans[:0], e.repeats[:0]
	w := &e.writer
	w.Parts, w.Options = e, method.Options{Effort: &e.level.Effort, ElementSize: o.ElementSize, NoMatches: !o.Links()}
	w.Scratch.Reset() // an earlier call may have ended in a panic, such as a fault in a mapped file
	coded.CoderOf(w).Options = coded.Options{Effort: e.level.coding, Trees: o.Trees}
	if in.Start == 0 {
		e.head.used, e.head.parsed = false, false
	}
	if in.Start == 0 && o.Links() {
		e.finder.Reset()
		e.matcher.reset(e.level.Parser, len(in.Group))
	}
}

// addSegments adds the blocks of the input from start on to the output.
func (e *Encoder) addSegments(start int) {
	group, before, recent := e.input.Group, e.mark(e.out), e.matcher.recent
	switch {
	case e.options.Level == 0:
	case e.level.Search == method.ParseOnly && e.options.Links():
		for at := start; at < len(group); at += e.options.Size() {
			a := method.Array{Data: group[at:min(at+e.options.Size(), len(group))], Start: at}
			e.segmentPlans = append(e.segmentPlans[:0], matches.Plan(a.Data))
			e.addSegment(a, e.segmentPlans)
		}
	case e.options.Links():
		e.addStretches(start)
	default:
		e.addSplit(start, len(group))
	}
	segments := (len(group)-start-1)/e.options.segmentSize() + 1
	if size := len(e.out) - before.bytes; size > 0 && size <= len(group)-start+segments*e.Framing.MaxOverhead {
		return
	}
	e.out, e.matcher.recent = e.dropAfter(e.out, before), recent
	for data := range slices.Chunk(group[start:], e.options.Size()) {
		e.out = e.appendBlock(e.out, &method.Array{Data: data, Start: start}, &storedPlan)
		start += len(data)
	}
}

// addSegment adds an array to the output by the best of its plans. At the levels that halve
// blocks, it adds the halves instead if those come out smaller.
func (e *Encoder) addSegment(a method.Array, plans []method.Plan) {
	// A plan is written after the smallest so far, so a segment may need its room twice.
	const headers = 512
	e.out = slices.Grow(e.out, min(len(a.Data), longSize)+min(len(a.Data), 2*DefaultSize)+headers)
	start := e.mark(e.out)
	var kept *method.Info
	e.out, kept = e.appendBest(e.out, &a, plans)
	if kept == matches.Info {
		e.matcher.commit()
	}

	// The group's parser cannot go back, so the halves may have matches only within their filters.
	half, middle := len(a.Data)/2, e.mark(e.out)
	if e.level.minHalf == 0 || half < e.level.minHalf || kept == matches.Info {
		return
	}
	for _, side := range [...]method.Array{{Data: a.Data[:half], Start: a.Start}, {Data: a.Data[half:], Start: a.Start + half}} {
		first := len(e.plans)
		e.plans = e.rank(e.plans, side)
		e.addSegment(side, slices.DeleteFunc(e.plans[first:], func(p method.Plan) bool { return p.Method == matches.Info }))
		e.plans = e.plans[:first]
	}
	if len(e.out)-middle.bytes < middle.bytes-start.bytes {
		e.out = e.dropBetween(e.out, start, middle)
	} else {
		e.out = e.dropAfter(e.out, middle)
	}
}
