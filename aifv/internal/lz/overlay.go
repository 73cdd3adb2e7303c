package lz

import "slices"

// overlay lays far matches over matches[first:], each where it costs less than the matches and
// literals that it would replace.
func overlay(matches []Match, first int, far []Match, literalCost int) []Match {
	if len(far) == 0 {
		return matches
	}
	// A far match adds at most one to the count, so writing never overtakes reading.
	matches = slices.Insert(matches, first, far...)
	result, rest := matches[:first], matches[first+len(far):]
	for _, f := range far {
		n := 0
		for n < len(rest) && rest[n].End <= f.Start {
			n++
		}
		result, rest = append(result, rest[:n]...), rest[n:]

		// A match that sticks out keeps that part, unless it is too short to be one.
		saved, literals, previous := -matchCost(int(f.Distance)), int(f.End-f.Start), uint32(0)
		for n = 0; n < len(rest) && rest[n].Start < f.End; n++ {
			m := rest[n]
			literals -= int(min(m.End, f.End) - max(m.Start, f.Start))
			if outside := int(f.Start-min(m.Start, f.Start)) + int(max(m.End, f.End)-f.End); outside < minMatch {
				saved += repeatCost + (matchCost(int(m.Distance))-repeatCost)*oneIf(m.Distance != previous) - outside*literalCost
			}
			previous = m.Distance
		}
		if saved+literals*literalCost <= 0 {
			continue
		}
		if n > 0 && rest[0].Start+minMatch <= f.Start {
			result = append(result, Match{rest[0].Start, f.Start, rest[0].Distance})
		}
		if n > 0 && rest[n-1].End >= f.End+minMatch {
			n--
			rest[n].Start = f.End
		}
		result, rest = append(result, f), rest[n:]
	}
	return append(result, rest...)
}
