package lz

import "slices"

// overlay lays far matches over matches[first:], each where it clearly costs less than the matches
// and literals that it would replace.
func overlay(matches []Match, first int, far []Match, literalCost int) []Match {
	// A far match adds at most one to the count, so writing never overtakes reading.
	matches = slices.Insert(matches, first, far...)
	// The matches of rest[:passed] end before the present far match.
	result, rest, passed := matches[:first], matches[first+len(far):], 0
	for _, f := range far {
		for passed < len(rest) && rest[passed].End <= f.Start {
			passed++
		}
		n, uncovered := passed, int(f.End-f.Start)
		for ; n < len(rest) && rest[n].Start < f.End; n++ {
			uncovered -= int(min(rest[n].End, f.End) - max(rest[n].Start, f.Start))
		}
		// The parser finds most far matches too, whole or in two pieces. Those need no closer look.
		const fewPieces, fewLiterals = 2, 4
		if n-passed <= fewPieces && uncovered <= fewLiterals {
			continue
		}
		result, rest, n, passed = append(result, rest[:passed]...), rest[passed:], n-passed, 0
		// A far match is charged twice, since it pushes out a recent distance that a later match may pay for again.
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
		symbol := recent.use(m.Distance)
		if symbol == repeats {
			own = matchCost(int(m.Distance))
		}
		if outside := int(m.End - m.Start - inside); outside < MinMatch {
			cost += own - outside*literalCost
		}
	}
	return cost + literals*literalCost
}
