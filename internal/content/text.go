package content

import (
	"cmp"
	"slices"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/matches"
)

// addStretches adds the input from start on to the output. It takes it in stretches of segments that
// are all text or all not, since text need not be ranked segment by segment.
func (e *Encoder) addStretches(start int) {
	group, size := e.input.Group, e.options.segmentSize()
	textAt := func(at int) bool { return isText(group[at:min(at+size, len(group))]) }
	for start < len(group) {
		text, end := textAt(start), start+size
		for end < len(group) && textAt(end) == text && (!text || end+size-start <= cmp.Or(e.options.BlockSize, method.MaxSize)) {
			end += size
		}
		end = min(end, len(group))
		// Short repeats show whether a parse is worth its time. Text is nearly always parsed, so fewer anchors will do.
		if text {
			e.findRepeats(start, end, lz.WideSpacing)
			e.addText(e.array(start, end), textCutDepth)
		} else {
			e.findRepeats(start, end, lz.AnchorSpacing)
			e.addSplit(start, end)
		}
		start = end
	}
}

// findRepeats sets e.repeats to those of a stretch. A short group needs none, since the parser's tables hold all of it.
func (e *Encoder) findRepeats(start, end, spacing int) {
	if !e.input.isGroup() || len(e.input.Group) >= method.MinSearched {
		e.repeats = e.finder.Find(e.repeats[:0], e.input.Group[:end], start, spacing)
	}
}

// addText adds a stretch of text to the output. Fields take it whole, since long columns pay best. They are
// then compared with what a level without them would write, unless that cannot win.
func (e *Encoder) addText(a method.Array, cutDepth int) {
	a.IsText, a.IsWhole = true, true
	e.textPlans = e.rank(e.textPlans[:0], a)
	hasRecords := e.ranking.Period.Record != 0
	ofWhole, others := splitOffWholeText(e.textPlans)
	// Where one text follows another, as in a tar file of logs, fields may suit each though they do not suit both.
	shortest := e.level.Fields.MinText
	if len(ofWhole) == 0 && !hasRecords && cutDepth > 0 && shortest > 0 && len(a.Data) >= 2*max(shortest, DefaultSize) {
		if at := findTextBoundary(a.Data); at > 0 {
			e.addText(e.array(a.Start, a.Start+at), cutDepth-1)
			e.addText(e.array(a.Start+at, a.Start+len(a.Data)), cutDepth-1)
			return
		}
	}

	start, recent := e.mark(e.out), e.matcher.recent
	out, kept, smallest := e.appendSmallest(e.out, &a, ofWhole)
	e.out = out
	mayWin := func(p method.Plan) bool {
		if p.Method != matches.Info {
			p.Least -= p.Least.Times(splitGain)
		}
		return e.level.promises(&a, &p, smallest)
	}
	if kept != nil && !slices.ContainsFunc(others, mayWin) {
		return
	}

	// Records may fill only a part of the text, which its segments will show.
	middle, whole := e.mark(e.out), segment{Array: a, plans: others}
	if others[0].Method == matches.Info && !hasRecords || whole.matchesLeave(unsplitShare) {
		e.addSegment(a, others)
	} else {
		e.addSplit(a.Start, a.Start+len(a.Data))
	}
	if kept == nil || cost.Bytes(len(e.out)-middle.bytes) < smallest {
		e.out = e.dropBetween(e.out, start, middle)
	} else {
		e.out, e.matcher.recent = e.dropAfter(e.out, middle), recent
	}
}

const (
	// textCutDepth is how often a stretch, and then its sides, may be cut in search of fields.
	textCutDepth = 3
	// A text with records is still not split if matches should leave under unsplitShare of what any other plan would.
	unsplitShare = 50 * cost.Percent
	// A filter that codes a text segment by segment may come out splitGain below its best case for the whole text.
	splitGain = 20 * cost.Percent
)

// splitOffWholeText moves the plans that take a text whole to the front, and keeps the order within both kinds.
func splitOffWholeText(plans []method.Plan) (ofWhole, others []method.Plan) {
	n := 0
	for i, p := range plans {
		if p.Method.WholeText {
			copy(plans[n+1:], plans[n:i])
			plans[n], n = p, n+1
		}
	}
	return plans[:n], plans[n:]
}
