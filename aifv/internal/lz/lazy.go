package lz

import "math/bits"

// A choice is a match and what it saves, in quarter bits.
type choice struct{ start, end, distance, gain int }

// Of a long match, the lazy parser inserts only so many positions at each end. Later
// copies of the rest are found where it came from, or by extending a match backwards.
const insertedHead, insertedTail = 24, 8

// parseLazy takes the best match at a position unless one of the next few has a better.
func (p *Parser) parseLazy(src []byte, e *Effort, literalCost int) {
	c := &p.chains
	c.reset(src, &e.Chains)
	w, latest := windowOf(src), FirstRecent
	var best choice
	for at, literals, last := 1, 0, len(src)-chainMargin; at <= last; {
		// Each literal ahead of a later match must be made up for.
		toBeat := best.gain + (at-best.start)*placeCost*oneIf(best.gain > 0)
		for i, distance := range latest[:2] {
			if d := int(distance); d <= at && d != best.distance && (w.load32(at)^w.load32(at-d))<<8 == 0 {
				end := exactMatchEnd(src, at, d)
				if gain := (end-at)*literalCost - repeatCost - i*placeCost; gain > toBeat {
					best, toBeat = choice{at, end, d, gain}, gain
				}
			}
		}
		// A new match that is shorter than the best by more than two cannot be near enough.
		for _, f := range c.search(p.finds[:0], at, best.end-best.start-2, e.Enough) {
			if gain := int(f.length)*literalCost - newCost - 4*bits.Len32(uint32(f.distance)); gain > toBeat {
				best, toBeat = choice{at, at + int(f.length), int(f.distance), gain}, gain
			}
		}

		switch {
		case best.gain == 0:
			at += 1 + skip(at, literals)/2
			c.inserted = at
		case at < min(best.start+e.LookAhead, best.end-1, last) && best.end-best.start < e.Enough:
			at++
		default:
			p.add(w.matchStart(best.start, best.distance, literals), best.end, best.distance)
			latest.use(uint32(best.distance))
			if best.end-at > insertedHead+insertedTail {
				c.skip(at+insertedHead, best.end-insertedTail)
			}
			at, literals, best = best.end, best.end, choice{}
		}
	}
}
