package choose

import (
	"sort"

	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

// A Segment is bytes of one kind, which become a block.
type Segment struct {
	Start, End int // in the group
	// Plans are best first.
	Plans []Plan
	// Repeats are those that overlap the segment.
	Repeats []lz.Match

	period period
}

// Split divides group[start:] into segments and ranks each. repeats is what an lz.Finder has
// seen there. Unless linked, matches cannot reach out of their block. The result is valid until
// the next call.
func (c *Chooser) Split(group []byte, start int, repeats []lz.Match, linked bool) []Segment {
	c.segments, c.segmentPlans = c.segments[:0], c.segmentPlans[:0]
	for at := start; at < len(group); at += c.Options.SegmentSize {
		c.divide(group, c.rankSegment(group, at, min(at+c.Options.SegmentSize, len(group)), repeats), linked, maxCutDepth)
	}
	for i := range c.segments {
		s := &c.segments[i]
		s.Repeats = overlapping(repeats, s.Start, s.End)
	}
	return c.segments
}

// maxCutDepth is how often the sides of a cut are cut again. It bounds the time.
var maxCutDepth = 4

func (c *Chooser) rankSegment(group []byte, start, end int, repeats []lz.Match) Segment {
	s, first := Segment{Start: start, End: end, Repeats: overlapping(repeats, start, end)}, len(c.segmentPlans)
	c.segmentPlans = c.Rank(c.segmentPlans, Array{Data: group[start:end], Start: start, Repeats: s.Repeats})
	s.Plans = c.segmentPlans[first:]
	s.period = c.period
	return s
}

// divide adds a segment, or its sides.
func (c *Chooser) divide(group []byte, s Segment, linked bool, depth int) {
	start := s.Start
	if depth > maxCutDepth-2 && c.Options.Level.refines && !c.Options.NoFilters && s.End-s.Start >= minSearched && !(s.isSure()) {
		if at := findBoundary(group[s.Start:s.End], s.period, s.Plans); at > 0 {
			left, right := c.rankSegment(group, s.Start, s.Start+at, s.Repeats), c.rankSegment(group, s.Start+at, s.End, s.Repeats)
			if left.Plans[0].Size+right.Plans[0].Size < s.Plans[0].Size*cost.Bits(100)/100 {
				c.divide(group, left, linked, depth-1)
				c.divide(group, right, linked, depth-1)
				return
			}
		}
	}

	// Matches want long blocks, which need fewer codes. So do records, with a code for each column.
	reach := start
	if !linked && s.Plans[0].Method == format.Matches {
		for _, m := range s.Repeats {
			if m.End-m.Start >= longRepeat {
				reach = min(reach, int(m.Start-m.Distance))
			}
		}
	}
	for n := len(c.segments); n > 0; n-- {
		last := &c.segments[n-1]
		if s.Start > reach || s.isSure() && last.isSure() {
			s.Plans = s.Plans[:1]
		} else if depth < maxCutDepth || !sameRecords(&last.Plans[0], &s.Plans[0]) {
			break
		}
		s.Start, c.segments = last.Start, c.segments[:n-1]
	}
	c.segments = append(c.segments, s)
}

// isSure reports whether matches are the best plan, and no other could beat their estimate.
func (s *Segment) isSure() bool {
	if s.Plans[0].Method != format.Matches {
		return false
	}
	for _, p := range s.Plans[1:] {
		if p.Least*cost.Bits(100)/100 < s.Plans[0].Size {
			return false
		}
	}
	return true
}

func sameRecords(a, b *Plan) bool {
	return a.Method == format.Columns && b.Method == format.Columns && a.Columns.RecordSize == b.Columns.RecordSize
}

// overlapping returns the repeats that have a byte from start up to end.
func overlapping(repeats []lz.Match, start, end int) []lz.Match {
	repeats = repeats[sort.Search(len(repeats), func(i int) bool { return int(repeats[i].End) > start }):]
	return repeats[:sort.Search(len(repeats), func(i int) bool { return int(repeats[i].Start) >= end })]
}
