// Package block writes blocks. Package choose ranks the plans for each block and each part of
// one, and this package writes those that may win and keeps the smallest.
package block

import (
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/entropy"
	"github.com/aifvzip/aifvzip/internal/filter"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// An Encoder holds the scratch memory for coding blocks. Its zero value is
// ready, and its output never depends on earlier groups.
type Encoder struct {
	// Trace, unless nil, is called for each plan once it has been written or passed over.
	Trace func(Trial)

	options Options
	level   *choose.Level
	coding  entropy.Options

	group   group
	out     []byte
	scratch buffer.Stack
	chooser choose.Chooser
	plans   []choose.Plan // of the parts that are being written, outermost first
	repeats []lz.Match
	coder   entropy.Coder
	ranker  filter.Ranker
	matcher matcher
	floor   *Encoder // for the level's Floor, or for doing without the dictionary
}

// Encode codes a piece as whole blocks. They exceed the piece by at most
// format.MaxBlockOverhead for each BlockSize, or else DefaultSize, that it starts, and by as much
// again for the head of a group that has a dictionary. The result is valid until the next call.
func (e *Encoder) Encode(p Piece, o Options) []byte {
	e.setOptions(o)
	e.group.begin(p, o, e.level.Parser)
	e.scratch.Reset() // an earlier call may have ended in a panic, such as a fault in a mapped file
	// A plan is written after the smallest so far, so a segment may need its room twice.
	const headers = 512
	size := len(p.Group) - p.Start
	e.out, e.plans = slices.Grow(e.out[:0], size+min(size, 2*DefaultSize)+headers), e.plans[:0]
	start := p.Start
	if o.Dictionary != nil {
		start = e.addHead()
	}
	for ; start < len(p.Group); start += o.Size() {
		e.addSpan(p.Group[:min(start+o.Size(), len(p.Group))], start)
	}
	e.group.piece.Group = nil
	e.chooser.Release()

	// Code a whole group a second way, without a doubtful dictionary or else at the floor level,
	// and keep the smaller. A group in several pieces cannot be, since its next piece needs this
	// Encoder's state.
	if e.group.head.doubtful {
		o.Dictionary = nil
	} else {
		o.Level = e.level.Floor
	}
	if o.Level > 0 && p.isGroup() {
		if e.floor == nil {
			e.floor = new(Encoder)
		}
		if out := e.floor.Encode(p, o); len(out) < len(e.out) {
			return out
		}
	}
	return e.out
}

func (e *Encoder) setOptions(o Options) {
	e.options, e.level = o, &choose.Levels[o.Level]
	e.coding = entropy.Options{Effort: e.level.Coding, Trees: o.Trees, Format: o.Format}
	e.chooser.Options = choose.Options{
		Level: e.level, ElementSize: o.ElementSize, OneTree: o.Trees == 1, NoFilters: o.NoFilters, NoMatches: !o.findsMatches(),
		Format: o.Format, Linked: o.Links(), SegmentSize: o.segmentSize(),
	}
}

// addSpan adds the blocks of group[start:], which holds 1 to Options.Size() bytes, to the output.
func (e *Encoder) addSpan(group []byte, start int) {
	src, before, recent := group[start:], len(e.out), e.group.carry.recent
	if e.options.Level > 0 {
		if e.repeats = e.repeats[:0]; e.options.findsMatches() {
			e.repeats = e.group.finder.Find(e.repeats, group, start)
		}
		for _, s := range e.chooser.Split(group, start, e.repeats) {
			e.addSegment(s.Array, s.Plans)
		}
	}
	segments := (len(src)-1)/e.options.segmentSize() + 1
	if size := len(e.out) - before; size == 0 || size > len(src)+segments*format.MaxBlockOverhead {
		e.out, e.group.carry.recent = e.appendBlock(e.out[:before], &choose.Array{Data: src, Start: start}, &choose.Plan{Method: format.Stored}), recent
	}
}

// addSegment adds an array to the output by the best of its plans. At the levels that halve
// blocks, it adds the halves instead if those come out smaller.
func (e *Encoder) addSegment(a choose.Array, plans []choose.Plan) {
	start := len(e.out)
	var method format.Method
	if e.out, method = e.appendSmallest(e.out, &a, plans); method == format.Matches && e.group.links {
		e.group.carry.commit()
	}

	// The group's parser cannot go back, so the halves may have matches only within their filters.
	half, middle := len(a.Data)/2, len(e.out)
	if e.level.MinHalf == 0 || half < e.level.MinHalf || method == format.Matches {
		return
	}
	for _, side := range [...]choose.Array{{Data: a.Data[:half], Start: a.Start}, {Data: a.Data[half:], Start: a.Start + half}} {
		first := len(e.plans)
		e.plans = e.chooser.Rank(e.plans, side)
		e.addSegment(side, slices.DeleteFunc(e.plans[first:], func(p choose.Plan) bool { return p.Method == format.Matches }))
		e.plans = e.plans[:first]
	}
	if len(e.out)-middle < middle-start {
		e.out = append(e.out[:start], e.out[middle:]...)
	} else {
		e.out = e.out[:middle]
	}
}
