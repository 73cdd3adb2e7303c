package lz

import "math/bits"

// A choice is a match and what it saves, in quarter bits.
type choice struct{ start, end, distance, gain int }

// parseLazy takes the best match at a position unless one of the next few has a better.
func (p *Parser) parseLazy(src []byte, e *Effort, literalCost int) {
	p.chains.reset(src, &e.Chains)
	w, latest := windowOf(src), firstRecent
	for at, literals, last := 1, 0, len(src)-chainMargin; at <= last; {
		best := p.bestAt(at, &latest, choice{}, e, literalCost)
		if best.gain == 0 {
			at += 1 + (at-literals)>>(skipShift+2)
			p.chains.inserted = at
			continue
		}
		for at < min(best.start+e.LookAhead, best.end-1, last) && best.end-best.start < e.Enough {
			at++
			best = p.bestAt(at, &latest, best, e, literalCost)
		}
		p.packer.add(w.matchStart(best.start, best.distance, literals), best.end, best.distance)
		latest.use(uint32(best.distance))
		at, literals = best.end, best.end
	}
}

// bestAt returns the best match that starts at a position, if it beats an earlier choice.
func (p *Parser) bestAt(at int, latest *recent, earlier choice, e *Effort, literalCost int) choice {
	src := p.chains.src
	w, best, toBeat := windowOf(src), earlier, earlier.gain
	if toBeat > 0 {
		toBeat += (at - earlier.start) * placeCost
	}
	consider := func(length, distance, cost int) {
		if gain := length*literalCost - cost; gain > toBeat {
			best, toBeat = choice{at, at + length, distance, gain}, gain
		}
	}
	for i, distance := range latest {
		if d := int(distance); d <= at && (w.load32(at)^w.load32(at-d))<<8 == 0 {
			consider(exactMatchEnd(src, at, d)-at, d, repeatCost+i*placeCost)
		}
	}
	// A new match costs more than the best so far unless it is much nearer.
	for _, f := range p.chains.search(p.finds[:0], at, best.end-best.start-2, e.Enough) {
		consider(int(f.length), int(f.distance), newCost+4*bits.Len32(uint32(f.distance)))
	}
	return best
}
