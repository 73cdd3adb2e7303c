package lz

import "slices"

// overlay lays far matches over matches[first:], each where it clearly costs less than the matches
// and literals that it would replace.
func overlay(matches []Match, first int, far []Match, literalCost int) []Match {
	// A far match adds at most one to the count, so writing never overtakes reading.
	matches = slices.Insert(matches, first, far...)
	result, rest := matches[:first], matches[first+len(far):]
	for _, f := range far {
		n := 0
		for n < len(rest) && rest[n].End <= f.Start {
			n++
		}
		result, rest = append(result, rest[:n]...), rest[n:]
		for n = 0; n < len(rest) && rest[n].Start < f.End; {
			n++
		}
		// It pushes out a recent distance, which a later match may have to pay for again.
		if replacedCost(f, result[first:], rest[:n], literalCost) <= 2*matchCost(int(f.Distance)) {
			continue
		}
		// A match that sticks out keeps that part, unless it is too short to be one.
		if n > 0 && rest[0].Start+MinMatch <= f.Start {
			result = append(result, Match{rest[0].Start, f.Start, rest[0].Distance})
		}
		if n > 0 && rest[n-1].End >= f.End+MinMatch {
			n--
			rest[n].Start = f.End
		}
		result, rest = append(result, f), rest[n:]
	}
	return append(result, rest...)
}

// replacedCost returns the cost of what f would replace, given the matches before it and those
// that overlap it.
func replacedCost(f Match, before, overlapping []Match, literalCost int) (cost int) {
	var recent Recent
	for _, m := range before[max(len(before)-2*repeats, 0):] {
		recent.use(m.Distance)
	}
	literals := int(f.End - f.Start)
	for _, m := range overlapping {
		inside := min(m.End, f.End) - max(m.Start, f.Start)
		literals -= int(inside)
		own := repeatCost
		if recent.use(m.Distance) == repeats {
			own = matchCost(int(m.Distance))
		}
		if outside := int(m.End - m.Start - inside); outside < MinMatch {
			cost += own - outside*literalCost
		}
	}
	return cost + literals*literalCost
}
