package choose

import (
	"cmp"
	"sort"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/lz"
)

// A Segment is bytes of one kind, with their plans, best first.
type Segment struct {
	Array
	Plans []Plan

	period period
}

// Split divides group[start:] into segments and ranks each. repeats is what an lz.Finder has
// seen there. The result is valid until the next call, and refers to group until Release.
func (c *Chooser) Split(group []byte, start int, repeats []lz.Match) []Segment {
	c.segments, c.segmentPlans, c.group, c.repeats = c.segments[:0], c.segmentPlans[:0], group, repeats
	for ; start < len(group); start += c.Options.SegmentSize {
		c.divide(c.rankSegment(start, min(start+c.Options.SegmentSize, len(group))), c.Options.Level.cutDepth)
	}
	return c.segments
}

// Release lets go of the group that Split was given.
func (c *Chooser) Release() {
	clear(c.segments[:cap(c.segments)])
	c.group = nil
}

// array returns the bytes of the group from start up to end, with the repeats that overlap them.
func (c *Chooser) array(start, end int) Array {
	repeats := c.repeats[sort.Search(len(c.repeats), func(i int) bool { return int(c.repeats[i].End) > start }):]
	repeats = repeats[:sort.Search(len(repeats), func(i int) bool { return int(repeats[i].Start) >= end })]
	return Array{Data: c.group[start:end], Start: start, Repeats: repeats}
}

func (c *Chooser) rankSegment(start, end int) Segment {
	a, first := c.array(start, end), len(c.segmentPlans)
	c.segmentPlans = c.Rank(c.segmentPlans, a)
	return Segment{a, c.segmentPlans[first:], c.period}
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
func (c *Chooser) divide(s Segment, depth int) {
	if depth > 0 && !c.Options.NoFilters && len(s.Data) >= minSearched && !s.matchesLeave(uncutShare) {
		if at := s.findBoundary(); at > 0 {
			left, right := c.rankSegment(s.Start, s.Start+at), c.rankSegment(s.Start+at, s.end())
			isHeader := cost.Bytes(min(at, len(s.Data)-at)) < cost.Bytes(len(s.Data)).Times(headerShare)
			if isHeader || left.Plans[0].Size+right.Plans[0].Size < s.Plans[0].Size.Times(cost.Whole+cutDoubt) {
				c.divide(left, depth-1)
				c.divide(right, depth-1)
				return
			}
		}
	}
	c.add(s, depth < c.Options.Level.cutDepth)
}

// add adds a segment, or joins it to the one before, since a long block needs fewer codes. It does
// that if matches are sure to win in both, or if both are the same records and no cut has come
// between them. Other numbers drift, and gain from new codes. Where blocks are not linked, matches
// also take in the segments that they copy from.
func (c *Chooser) add(s Segment, isCut bool) {
	reach := s.Start
	if !c.Options.Linked && s.Plans[0].Method == format.Matches {
		for _, m := range s.Repeats {
			if m.End-m.Start >= longRepeat {
				reach = min(reach, int(m.Start-m.Distance))
			}
		}
	}
	for n := len(c.segments); n > 0; n-- {
		last := &c.segments[n-1]
		switch {
		case s.Start > reach:
			s.Plans = s.Plans[:1]
		case s.matchesLeave(cost.Whole) && last.matchesLeave(cost.Whole), !isCut && sameRecords(&last.Plans[0], &s.Plans[0]):
			// The earlier plans have the right offsets.
			for i := range last.Plans {
				p := &last.Plans[i]
				same := cmp.Or(find(s.Plans, p.Method), &s.Plans[len(s.Plans)-1])
				p.Size, p.Least = p.Size+same.Size, p.Least+same.Least
			}
			s.Plans = last.Plans
		default:
			c.segments = append(c.segments, s)
			return
		}
		s.Array, c.segments, isCut = c.array(last.Start, s.end()), c.segments[:n-1], true
	}
	c.segments = append(c.segments, s)
}

func (a *Array) end() int { return a.Start + len(a.Data) }

// matchesLeave reports whether matches are the best plan, and their estimate is at most a share
// of every other plan's best case.
func (s *Segment) matchesLeave(share cost.Share) bool {
	for _, p := range s.Plans[1:] {
		if s.Plans[0].Size > p.Least.Times(share) {
			return false
		}
	}
	return s.Plans[0].Method == format.Matches
}

func sameRecords(a, b *Plan) bool {
	return a.Method == format.Columns && b.Method == format.Columns && a.Columns.RecordSize == b.Columns.RecordSize
}
