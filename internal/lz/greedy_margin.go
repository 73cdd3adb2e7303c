package lz

// A step reads past its places, so the last bytes of a piece are searched here, one position at
// a time. They are most of a flushed piece.

// wordSize is how many bytes are loaded for a hash.
const wordSize = 8

// searchMargin appends the matches from g.at to the end of the piece. Like a step, it takes the
// best of those that start within a few positions.
func (g *greedy) searchMargin(matches []Match, literalCost int) []Match {
	src, w := g.src, windowOf(g.src)
	var best struct{ start, end, distance, gain int }
	for at := g.at; at < len(src); at++ {
		p := g.lookUp(at)
		if at < g.literals {
			continue
		}
		for i, distance := range [...]int{int(g.recent[0]), int(g.recent[1]), int(g.recent[2]), at - int(p.newer), at - int(p.older)} {
			if at+MinMatch > len(src) || (w.load8(at)^w.load8(at-distance))|(w.load8(at+MinMatch-1)^w.load8(at+MinMatch-1-distance)) != 0 {
				continue
			}
			end, cost := exactMatchEnd(src, at, distance), repeatCost
			if i >= repeats {
				cost = matchCost(distance)
			}
			if best.gain > 0 {
				cost += (at - best.start) * placeCost
			}
			if gain := (end-at)*literalCost - cost; gain > best.gain && end-at >= MinMatch {
				best.start, best.end, best.distance, best.gain = at, end, distance, gain
			}
		}
		if best.gain > 0 && at == best.start+MinMatch-1 {
			matches = append(matches, Match{uint32(w.matchStart(best.start, best.distance, g.literals)), uint32(best.end), uint32(best.distance)})
			g.recent.use(uint32(best.distance))
			g.literals, best.gain = best.end, 0
		}
	}
	return matches
}

// lookUp returns the candidates for a position, and puts it in the table of short hashes. The last
// few positions of a piece are hashed as if zeros followed, and are left out of the table.
func (g *greedy) lookUp(at int) (p pair) {
	last := min(at, len(g.src)-wordSize)
	if last < 0 {
		return p
	}
	i := g.hash(windowOf(g.src).load64(last) >> (8 * (at - last)))
	if g.hasty {
		p.newer = g.singles[i]
		if at == last {
			g.singles[i] = uint32(at)
		}
		return p
	}
	p = g.pairs[i]
	if at == last {
		g.pairs[i].exchange(at)
	}
	return p
}

// insertEndOfPrevious inserts the positions that lookUp left out of the piece that ends at start.
func (g *greedy) insertEndOfPrevious(start int) {
	for at := max(start-wordSize+1, 0); at < start; at++ {
		g.lookUp(at)
	}
}
