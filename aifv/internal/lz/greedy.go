package lz

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// A greedy is the state of the greedy parser, which its kernels share.
type greedy struct {
	effort *Effort
	size   int // of the group, as far as it is known
	parsed int // where the latest piece ends

	// pairs has the latest two positions for each hash of a few bytes. singles has the latest step
	// for each hash of 12 bytes, which finds a match whose first few bytes are common, and is half
	// as long. Hasty steps use singles alone, for the latest position of each hash of a few bytes.
	pairs   []pair
	singles []uint32
	hasty   bool
	// A hash is the product of a word and factor, shifted right.
	factor, shift uint64
	skipShift     uint64

	perByte   int64 // what a matched byte adds to a key
	threshold int64 // which a key must exceed

	src          []byte
	at, literals int // the next position to search, and where the last match ends
	recent       Recent
}

type pair struct{ newer, older uint32 }

// A group of up to shortGroup bytes has so few matches that it takes the weaker ones too, and
// is never searched in haste.
const shortGroup = 8 << 10

func (g *greedy) reset(e *Effort, size int) {
	*g = greedy{effort: e, size: size, pairs: g.pairs[:0], singles: g.singles[:0], skipShift: skipShift, recent: Recent{1, 1, 1}}
	if e.Hasty && size > shortGroup {
		g.hasty, g.skipShift = true, hastySkipShift
	}
}

// fit makes the tables large enough for a group of size bytes.
func (g *greedy) fit(size int) {
	g.size = max(g.size, size)
	// Few positions are inserted, so a quarter as many entries are enough.
	hashBits := tableBits(min(g.size, g.size/4+1024), g.effort.TableBits)
	if g.shift = uint64(64 - hashBits); g.hasty {
		g.singles = grown(g.singles, hashBits)
	} else {
		g.pairs, g.singles = grown(g.pairs, hashBits), grown(g.singles, hashBits-1)
	}
}

// grown returns a table of 1 << bits entries that finds all that a smaller one did. A hash is
// the top bits of a product, so each entry becomes several neighbours.
func grown[T any](table []T, bits int) []T {
	old := table
	if len(old) >= 1<<bits {
		return old
	}
	if table = buffer.Resize(table, 1<<bits); len(old) == 0 {
		clear(table)
		return table
	}
	for i, copies := len(table)-1, len(table)/len(old); i >= 0; i-- {
		table[i] = old[i/copies]
	}
	return table
}

// exchange puts a position in the table of short hashes, and returns the candidates that were there.
func (g *greedy) exchange(word uint64, at int) (p pair) {
	if i := g.hash(word); g.hasty {
		p.newer, g.singles[i] = g.singles[i], uint32(at)
	} else {
		p, g.pairs[i] = g.pairs[i], pair{uint32(at), g.pairs[i].newer}
	}
	return p
}

func (g *greedy) parse(matches []Match, group []byte, start, literalCost int) []Match {
	if g.fit(len(group)); g.size <= shortGroup {
		literalCost += 3
	} else {
		literalCost -= g.effort.Reluctance
	}
	// Another hash loses what the tables hold, which only a long piece makes up for.
	if piece := len(group) - start; g.factor == 0 || piece >= min(start, 1<<(64-g.shift)) {
		g.factor = shortMultiplier << (64 - 8*hashedBytes(g.size, literalCost))
	}
	g.perByte = int64(literalCost)<<gainShift | 1<<endShift
	// Any match under minMatch bytes gains less.
	g.threshold = int64(max((minMatch-1)*literalCost-repeatCost, 0)+1) << gainShift
	g.src, g.at, g.literals = group, max(start, 1), start

	if start == g.parsed {
		for at := max(start-7, 0); at < min(start, len(group)-7); at++ {
			g.exchange(windowOf(group).load64(at), at)
		}
	}
	const maxSearched = 64 << 10 // by one kernel call, which the scheduler cannot interrupt
	for last := len(group) - greedyMargin; g.at < last; {
		matches = slices.Grow(matches, min((last-g.at)/stepSize+1, batchSize))
		n := searchGreedy(g, matches[len(matches):cap(matches)], min(last, g.at+maxSearched))
		if matches = matches[:len(matches)+n]; n > 0 && g.literals >= last {
			m := &matches[len(matches)-1]
			g.literals = exactMatchEnd(group, int(m.End), int(m.Distance))
			g.at, m.End = max(g.at, g.literals), uint32(g.literals)
		}
	}
	matches = g.searchMargin(matches, literalCost)
	g.src, g.parsed = nil, len(group)
	return matches
}

// searchMargin searches the last bytes of a piece, which a step would read past, one position
// at a time.
func (g *greedy) searchMargin(matches []Match, literalCost int) []Match {
	src, w := g.src, windowOf(g.src)
	var best choice
	for at := g.at; at < len(src); at++ {
		distances := [...]int{int(g.recent[0]), int(g.recent[1]), 0, 0}
		if at+8 <= len(src) {
			p := g.exchange(w.load64(at), at)
			distances[2], distances[3] = at-int(p.newer), at-int(p.older)
		} else if last := len(src) - 8; last >= 0 && !g.hasty {
			distances[2] = at - int(g.pairs[g.hash(w.load64(last)>>(8*(at-last)))].newer)
		}
		if at < g.literals {
			continue
		}
		for i, distance := range distances {
			if distance == 0 || src[at] != src[at-distance] {
				continue
			}
			end, cost := exactMatchEnd(src, at, distance), repeatCost
			if i >= 2 {
				cost = matchCost(distance)
			}
			if gain := (end-at)*literalCost - cost - (at-best.start)*placeCost*oneIf(best.gain > 0); gain > best.gain && end-at >= minMatch {
				best = choice{at, end, distance, gain}
			}
		}
		if best.gain > 0 && at >= best.start+minMatch-1 {
			matches = append(matches, Match{uint32(w.matchStart(best.start, best.distance, g.literals)), uint32(best.end), uint32(best.distance)})
			g.recent.use(uint32(best.distance))
			g.literals, best = best.end, choice{}
		}
	}
	return matches
}

// hashedBytes returns the length of the short hash: about that of the shortest match
// that pays at a typical distance.
func hashedBytes(size, literalCost int) int {
	return min(max((matchCost(min(size, 128<<10))+literalCost/2)/literalCost, 4), 8)
}
