package lz

// The optimal parser finds the cheapest way through a stretch of the input, at the prices that the
// stretches before it have taught.
const (
	// A stretch ends at the first position after minStretch that no match crosses. If there is
	// none, no match starts after maxStretch.
	minStretch = 1024
	maxStretch = 2048

	// A way that costs dearMargin more than another to the same position will not catch up.
	dearMargin = 12 * bitPrice
	// A position is not searched if one well after it is reached for at most insideMargin more.
	insideMargin = bitPrice
	// matchPenalty settles close cases for fewer sequences. The prices then drift less towards
	// many short matches, and decoding is faster.
	matchPenalty = bitPrice / 2
	// A long match is tried at each length up to everyLength, and then only near its end.
	everyLength = 64
)

func (t *thorough) parseOptimal(matches []Match, start int) []Match {
	p, group := &t.paths, t.searcher.group
	p.fit(min(len(group)-start, maxStretch+longestFind), t.effort.Arrivals)
	literals := start // where the last match ends
	for at := start; at < len(group); at = t.searcher.passNoise(at, at-literals) {
		p.start(at-literals, t.recent)
		t.explore(at)
		before := len(matches)
		matches = p.appendCheapest(matches, at)
		at += p.reached

		if found := matches[before:]; len(found) > 0 {
			end := extendAll(group, literals, found)
			t.learn(group[:end], literals, found)
			at, literals = max(at, end), end
		}
	}
	t.learn(group, literals, nil)
	return matches
}

// extendAll lets the matches of group[start:] take every literal beside them that they can, and
// returns where the last then ends. A match may go on into noise that was passed over, or beyond
// the longest find. The cheapest way may also leave such literals for the sake of a common token,
// and that would teach prices which keep the parser in the habit.
func extendAll(group []byte, start int, matches []Match) int {
	for i := range matches {
		m, limit := &matches[i], len(group)
		if i+1 < len(matches) {
			limit = int(matches[i+1].Start)
		}
		m.Start = uint32(windowOf(group).matchStart(int(m.Start), int(m.Distance), start))
		start = exactMatchEnd(group[:limit], int(m.End), int(m.Distance))
		m.End = uint32(start)
	}
	return start
}

// explore fills the paths for the stretch at start, which has at least a byte.
func (t *thorough) explore(start int) {
	p, group := &t.paths, t.searcher.group
	for i := 0; ; {
		if p.cheapest[i] != unreached && !p.isInside(i, t.effort.Inside) {
			t.leave(i, start+i)
		}
		if p.reached == i+longestFind {
			return // nothing else could gain much against such a match
		}
		i++
		if i == p.reached && (i >= minStretch || start+i == len(group) || p.nodes[i].arrivals[0].run >= noiseRun) {
			return
		}
	}
}

// isInside reports whether a node that is depth or more further on costs hardly more than node i.
// Whatever match starts at i and passes that node can start there, so i needs no search.
func (p *paths) isInside(i, depth int) bool {
	return i+depth <= p.reached && min(p.cheapest[i+depth], p.cheapest[p.reached]) <= p.cheapest[i]+insideMargin
}

// leave offers the steps from node i, which is for position at, to the nodes after it. Only the
// cheapest arrival tries new distances, which would cost the others about the same.
func (t *thorough) leave(i, at int) {
	p, prices, group := &t.paths, &t.prices, t.searcher.group
	here, literal := &p.nodes[i], prices.literals.prices[group[at]]
	p.reach(i + 1)
	for index := range here.count {
		a := &here.arrivals[index]
		if a.price > p.cheapest[i]+dearMargin {
			break
		}
		run := int(a.run)
		if total := a.price + literal + prices.run(run+1) - prices.run(run); total < p.cheapest[i+1]+dearMargin {
			p.offer(i+1, &arrival{price: total, length: 1, from: uint16(index), run: a.run + 1, recent: a.recent})
		}
		if i >= maxStretch || at > len(group)-searchMargin {
			continue
		}
		longest := t.findRepeats(a, at)
		if index == 0 {
			t.finds = t.searcher.search(t.finds, at, longest)
		}
		if len(t.finds) > 0 {
			t.offerFinds(i, index)
		}
	}
}

// findRepeats sets the finds to the matches at an arrival's recent distances, each longer than
// the one before, and returns the length of the last.
func (t *thorough) findRepeats(a *arrival, at int) (longest int) {
	group := t.searcher.group
	group, t.finds = group[:min(len(group), at+longestFind)], t.finds[:0]
	w := windowOf(group)
	for k, distance := range a.recent {
		d := int(distance)
		if !w.repeatsAt(at, d) {
			continue
		}
		// If this match also covers the byte before, it was offered from there. That holds after a
		// literal, and after a match at the same distance.
		if wasOffered := a.length == 1 || a.length > 1 && k == 0; wasOffered && d < at && w.load8(at-1) == w.load8(at-1-d) {
			continue
		}
		if length := exactMatchEnd(group, at+MinMatch, d) - at; length > longest {
			t.finds, longest = append(t.finds, find{int32(length), int32(d)}), length
		}
	}
	return longest
}

// offerFinds offers the finds after an arrival of node i, each length by the first find that has it.
func (t *thorough) offerFinds(i, index int) {
	p, prices := &t.paths, &t.prices
	p.reach(i + int(t.finds[len(t.finds)-1].length))
	from, cheapest := &p.nodes[i].arrivals[index], p.cheapest[i:]
	run := min(from.run, literalEscape)
	tokens := (*[matchEscape + 1]price)(prices.tokens.prices[run<<matchBits:])
	// The arrival has already paid for this token's count of literals, so that is taken off. The
	// new arrival pays ahead for a count of 0 in the next token.
	paid := from.price - prices.runs[run] + prices.runs[0] + matchPenalty
	length := MinMatch
	for _, f := range t.finds {
		next, base := arrival{from: uint16(index), recent: from.recent}, paid
		symbol := next.recent.use(uint32(f.distance))
		if symbol < repeats {
			base += prices.distances.prices[symbol]
		} else {
			base += prices.distance(uint32(f.distance))
		}
		for whole := int(f.length); length <= whole; length++ {
			if length > everyLength {
				length = max(length, whole-t.effort.Inside)
			}
			// A match that is cut short is of use only as the cheapest way. One that ends at a
			// mismatch may be worth more, because its distance often matches again soon after.
			total := base + tokens[min(length-MinMatch, matchEscape)] + prices.excess(length-MinMatch-matchEscape)
			if total < cheapest[length]+dearMargin*price(oneIf(length == whole)) {
				next.price, next.length = total, uint16(length)
				p.offer(i+length, &next)
			}
		}
	}
}
