package content

import (
	"cmp"
	"sort"

	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/matches"
)

// A segment is bytes of one kind, with their plans, best first.
type segment struct {
	method.Array
	plans  []method.Plan
	period method.Period
}

func (s *segment) end() int { return s.Start + len(s.Data) }

// addSplit divides the input from start up to end into segments, and adds each to the output.
func (e *Encoder) addSplit(start, end int) {
	e.isSplit = true
	for _, s := range e.split(start, end) {
		e.addSegment(s.Array, s.plans)
	}
}

// split returns the segments of the input from start up to end, each of them ranked. They are valid until the next call.
func (e *Encoder) split(start, end int) []segment {
	e.segments, e.segmentPlans = e.segments[:0], e.segmentPlans[:0]
	for size := e.options.segmentSize(); start < end; start += size {
		e.divide(e.rankSegment(start, min(start+size, end)), e.level.cutDepth)
	}
	return e.segments
}

// array returns the bytes of the group from start up to end, with the repeats that overlap them.
func (e *Encoder) array(start, end int) method.Array {
	repeats := e.repeats[sort.Search(len(e.repeats), func(i int) bool { return int(e.repeats[i].End) > start }):]
	repeats = repeats[:sort.Search(len(repeats), func(i int) bool { return int(repeats[i].Start) >= end })]
	return method.Array{Data: e.input.Group[start:end], Start: start, Repeats: repeats}
}

func (e *Encoder) rankSegment(start, end int) segment {
	a, first := e.array(start, end), len(e.segmentPlans)
	a.IsText = isText(a.Data)
	e.segmentPlans = e.rank(e.segmentPlans, a)
	return segment{a, e.segmentPlans[first:], e.ranking.Period}
}

const (
	// A cut is made unless the estimates say that it loses cutDoubt, as it can where a block is
	// so small that its headers count.
	cutDoubt = 3 * cost.Percent
	// The estimates say nothing of a side that is under headerShare of the segment, since the
	// sample of the whole has missed it.
	headerShare = 6 * cost.Percent
	// A segment is not cut if matches should leave under uncutShare of what any other plan
	// would. Most text is like that, and its sides would only be joined again.
	uncutShare = 80 * cost.Percent
)

// divide adds a segment, or the two sides of a boundary in it, each divided up to depth-1 times.
func (e *Encoder) divide(s segment, depth int) {
	if depth > 0 && !e.options.NoFilters && len(s.Data) >= method.MinSearched && !s.matchesLeave(uncutShare) {
		if at := s.findBoundary(); at > 0 {
			left, right := e.rankSegment(s.Start, s.Start+at), e.rankSegment(s.Start+at, s.end())
			isHeader := cost.Bytes(min(at, len(s.Data)-at)) < cost.Bytes(len(s.Data)).Times(headerShare)
			if isHeader || left.plans[0].Size+right.plans[0].Size < s.plans[0].Size.Times(cost.Whole+cutDoubt) {
				e.divide(left, depth-1)
				e.divide(right, depth-1)
				return
			}
		}
	}
	e.join(s, depth < e.level.cutDepth)
}

// join adds a segment, or joins it to the one before, since a long block needs fewer codes. It does
// that if matches are sure to win in both, or if both are the same records and no cut has come
// between them. Other numbers drift, and gain from new codes.
func (e *Encoder) join(s segment, isCut bool) {
	for n := len(e.segments); n > 0; n-- {
		last := &e.segments[n-1]
		sameRecords := !isCut && s.plans[0].Record != 0 && s.plans[0].Record == last.plans[0].Record
		if len(last.Data)+len(s.Data) > e.options.Size() || !sameRecords && !(s.matchesLeave(cost.Whole) && last.matchesLeave(cost.Whole)) {
			break
		}
		// The earlier plans have the right offsets.
		for i := range last.plans {
			p := &last.plans[i]
			same := cmp.Or(method.Find(s.plans, p.Method), &s.plans[len(s.plans)-1])
			p.Size, p.Least = p.Size+same.Size, p.Least+same.Least
		}
		s.Array, s.plans, e.segments, isCut = e.array(last.Start, s.end()), last.plans, e.segments[:n-1], true
	}
	e.segments = append(e.segments, s)
}

// matchesLeave reports whether matches are the best plan, and their estimate is at most a share
// of every other plan's best case.
func (s *segment) matchesLeave(share cost.Share) bool {
	for i := 1; i < len(s.plans); i++ {
		if s.plans[0].Size > s.plans[i].Least.Times(share) {
			return false
		}
	}
	return s.plans[0].Method == matches.Info
}
