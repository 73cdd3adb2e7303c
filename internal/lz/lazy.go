package lz

// A choice is a match and what it saves, in quarter bits.
type choice struct{ start, end, distance, gain int }

const (
	// The lazy parser searches searchAhead positions after a match's start. It tries the recent
	// distances for longer, because that is quick, and they often resume after a changed field.
	searchAhead = 1
	repeatAhead = 4

	// In quarter bits, a match at the latest distance costs recentCost, and an older one olderCost
	// more. To replace the best match, a later one must gain delayCost more for each position
	// by which it starts later.
	recentCost = 20
	olderCost  = 4
	delayCost  = 2

	// The bytes that no match covers are the less predictable ones. They cost a little more than
	// the piece's entropy, and rarely less than this.
	minLiteralCost = 10
)

// parseLazy takes the best match at a position unless one of the next few has a better.
func (t *thorough) parseLazy(matches []Match, start, entropy int) []Match {
	s, group := &t.searcher, t.searcher.group
	w, literalCost := windowOf(group), max(entropy+1, minLiteralCost)
	var best choice
	for at, literals, last := start, start, len(group)-searchMargin; at <= last; {
		toBeat := best.gain + (at-best.start)*delayCost*oneIf(best.gain > 0)
		for i, distance := range t.recent {
			if d := int(distance); d != best.distance && w.repeatsAt(at, d) {
				end := exactMatchEnd(group, at+MinMatch, d)
				if gain := (end-at)*literalCost - recentCost - i*olderCost; gain > toBeat {
					best, toBeat = choice{at, end, d, gain}, gain
				}
			}
		}
		if best.gain == 0 || at <= best.start+searchAhead {
			// A new match that is shorter than the best by more than one cannot be near enough.
			t.finds = s.search(t.finds[:0], at, best.end-best.start-2)
			for _, f := range t.finds {
				if gain := int(f.length)*literalCost - matchCost(int(f.distance)); gain > toBeat {
					best, toBeat = choice{at, at + int(f.length), int(f.distance), gain}, gain
				}
			}
		}

		switch {
		case best.gain == 0:
			at = s.passNoise(at+1, at-literals)
		case at < min(best.start+repeatAhead, best.end-1, last):
			at++
		default:
			from, end := w.matchStart(best.start, best.distance, literals), exactMatchEnd(group, best.end, best.distance)
			matches = append(matches, Match{uint32(from), uint32(end), uint32(best.distance)})
			t.recent.use(uint32(best.distance))
			at, literals, best = end, end, choice{}
		}
	}
	return matches
}
