package lz

import (
	"math"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// The optimal parser finds the cheapest path through a stretch of the input, at the
// prices of an earlier parse. A stretch ends where no match crosses, at a match that is
// long enough to take unseen, or at the horizon.
const (
	horizon = 2048
	// A position is not searched if one this far on is reached for at most insidePrice more.
	inside      = 6
	insidePrice = 3 * bitPrice
)

// A node is the cheapest known way to reach a position.
type node struct {
	price  price
	run    int32 // the literals since the last match
	last   find  // the match that ends here, if run is 0
	recent Recent
}

func (p *Parser) parseOptimal(src []byte, e *Effort) {
	p.chains.reset(src, &e.Chains)
	p.nodes = buffer.Resize(p.nodes, min(len(src), horizon+e.Enough)+1)

	p.nodes[0] = node{run: 1, recent: FirstRecent}
	for start := 1; start <= len(src)-chainMargin; {
		start = p.parseStretch(src, start, e.Enough)
	}
}

// parseStretch packs the matches of the stretch at start, whose state is in the first
// node. It leaves there the state at the end of the stretch, and returns that position.
func (p *Parser) parseStretch(src []byte, start, enough int) int {
	nodes, w := p.nodes, windowOf(src)
	nodes[0].price = 0
	reached := 0 // the nodes after this one hold nothing yet
	for i := 0; ; i++ {
		at, here := start+i, &nodes[i]
		if i > 0 && i == reached || i == horizon || at > len(src)-chainMargin {
			// A match that goes further was found from a position that cannot be searched again.
			i = max(i, reached)
			p.packPath(start, i)
			return start + i
		}

		// Deep inside a match, going on costs less than any new match could.
		if bound := here.price + insidePrice; i+inside <= reached && max(nodes[i+1].price, nodes[i+inside].price) <= bound {
			continue
		}
		finds, longest := p.finds[:0], 0
		for _, distance := range here.recent {
			if d := int(distance); d <= at && (w.load32(at)^w.load32(at-d))<<8 == 0 {
				if length := exactMatchEnd(src, at, d) - at; length > longest {
					finds, longest = append(finds, find{int32(length), int32(d)}), length
				}
			}
		}
		repeated := len(finds)
		if finds = p.chains.search(finds, at, longest, enough); len(finds) > 0 {
			longest = int(finds[len(finds)-1].length)
		}
		if longest >= enough {
			p.packPath(start, i)
			distance := finds[len(finds)-1].distance
			p.add(at, at+longest, int(distance))
			nodes[0].run = 0
			nodes[0].recent.use(uint32(distance))
			return at + longest
		}

		for ; reached < i+max(longest, 1); reached++ {
			nodes[reached+1].price = math.MaxInt32
		}
		run := int(here.run)
		if total := here.price + p.prices.literals[src[at]] + p.prices.run(run+1) - p.prices.run(run); total < nodes[i+1].price {
			nodes[i+1] = node{price: total, run: here.run + 1, recent: here.recent}
		}
		if len(finds) > 0 {
			p.relax(nodes[i:], finds, repeated)
		}
	}
}

// relax offers every length of the finds to the nodes after the first. The finds grow in
// length, and the first so many repeat a recent distance.
func (p *Parser) relax(nodes []node, finds []find, repeated int) {
	here, prices := &nodes[0], p.prices
	tokens := (*[matchEscape + 1]price)(prices.tokens[min(here.run, literalEscape)<<matchBits:])
	length := minMatch
	for k, f := range finds {
		after, base := here.recent, here.price+prices.runs[0]
		if symbol := after.use(uint32(f.distance)); k < repeated {
			base += prices.distances[symbol]
		} else {
			base += prices.distance(uint32(f.distance))
		}
		for ; length <= int(f.length); length++ {
			total := base + tokens[min(length-minMatch, matchEscape)] + prices.excess(length-minMatch-matchEscape)
			if to := &nodes[length]; total < to.price {
				*to = node{price: total, last: find{int32(length), f.distance}, recent: after}
			}
		}
	}
}

// packPath packs the matches on the way to a node, and makes that the first node.
func (p *Parser) packPath(start, end int) {
	path := p.path[:0]
	for i := end; i > 0; {
		if n := &p.nodes[i]; n.run > 0 {
			i -= int(n.run)
		} else {
			path = append(path, Match{uint32(start+i) - uint32(n.last.length), uint32(start + i), uint32(n.last.distance)})
			i -= int(n.last.length)
		}
	}
	for i := len(path) - 1; i >= 0; i-- {
		p.add(int(path[i].Start), int(path[i].End), int(path[i].Distance))
	}
	p.nodes[0], p.path = p.nodes[end], path
}
