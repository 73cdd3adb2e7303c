package lz

import (
	"math"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// paths has the cheapest known ways from the start of a stretch of the input to each position in
// it. What comes next costs more or less after one way than after another, by their literals and
// their recent distances, so a position keeps a few that differ in those.
type paths struct {
	nodes    []node
	cheapest []price // the price of each node's first arrival, or unreached if it has none
	reached  int     // the farthest node with an arrival; those after it hold nothing yet
	kept     int     // the most arrivals in a node
}

// A node has the arrivals at a position, the cheapest first.
type node struct {
	count    int
	arrivals [maxArrivals]arrival
}

// An arrival is the last step of a way to a position, and the state that the way leaves.
type arrival struct {
	price  price
	length uint16 // of the step: 1 for a literal, and more for a match at the latest distance
	from   uint16 // the index of the arrival that the step starts from
	run    int32  // the literals since the last match
	recent Recent
}

const (
	maxArrivals = 4
	unreached   = math.MaxInt32 / 2 // leaves room to add a margin
)

// fit makes room for stretches of up to size bytes.
func (p *paths) fit(size, kept int) {
	p.nodes, p.cheapest, p.kept = buffer.Resize(p.nodes, size+1), buffer.Resize(p.cheapest, size+1), kept
}

// start begins a stretch after a run of literals.
func (p *paths) start(run int, recent Recent) {
	p.reached, p.cheapest[0] = 0, unreached
	p.offer(0, &arrival{run: int32(run), recent: recent})
}

// reach makes the nodes up to i ready for offers. Node i must then get one.
func (p *paths) reach(i int) {
	for ; p.reached < i; p.reached++ {
		p.cheapest[p.reached+1] = unreached
	}
}

// offer puts an arrival in node i if it is cheaper than the one that it would replace: the one
// with the same state, or else the dearest of a full node.
func (p *paths) offer(i int, a *arrival) {
	n := &p.nodes[i]
	if p.cheapest[i] == unreached {
		n.count, n.arrivals[0], p.cheapest[i] = 1, *a, a.price
		return
	}
	place := 0
	for place < min(n.count, p.kept-1) && (n.arrivals[place].run != a.run || n.arrivals[place].recent != a.recent) {
		place++
	}
	if place == n.count {
		n.count++
	} else if n.arrivals[place].price <= a.price {
		return
	}
	for ; place > 0 && n.arrivals[place-1].price > a.price; place-- {
		n.arrivals[place] = n.arrivals[place-1]
	}
	n.arrivals[place], p.cheapest[i] = *a, min(p.cheapest[i], a.price)
}

// appendCheapest appends the matches on the cheapest way to the farthest node, for a stretch at start.
func (p *paths) appendCheapest(matches []Match, start int) []Match {
	first := len(matches)
	for i, index := p.reached, uint16(0); i > 0; {
		a := &p.nodes[i].arrivals[index]
		if end := uint32(start + i); a.length > 1 {
			matches = append(matches, Match{end - uint32(a.length), end, a.recent[0]})
		}
		i, index = i-int(a.length), a.from
	}
	slices.Reverse(matches[first:])
	return matches
}
