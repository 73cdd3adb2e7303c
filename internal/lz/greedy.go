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

	// pairs has the latest two positions for each hash of a few bytes. long has the latest two steps
	// for each hash of 12 bytes, and finds a match whose first few bytes are common. Hasty steps
	// use singles instead, which has the latest position for each hash of a few bytes.
	pairs, long []pair
	singles     []uint32
	hasty       bool
	// A hash is the product of a word and factor, shifted right.
	factor, shift uint64
	skipShift     uint64

	perByte   int64 // what a matched byte adds to a candidate's key, which greedy_step.go defines
	threshold int64 // what a key must exceed for its match to be taken

	src          []byte
	at, literals int // the next position to search, and where the last match ends
	recent       Recent
}

type pair struct{ newer, older uint32 }

// exchange adds a position to a pair, and returns what that held.
func (p *pair) exchange(at int) (earlier pair) {
	earlier, *p = *p, pair{uint32(at), p.newer}
	return earlier
}

// A group of up to shortGroup bytes has so few matches that it takes the weaker ones too.
const shortGroup, shortReluctance = 8 << 10, -3

func (g *greedy) reset(e *Effort, size int) {
	*g = greedy{effort: e, size: size, pairs: g.pairs[:0], long: g.long[:0], singles: g.singles[:0], skipShift: skipShift, recent: Recent{1, 1, 1}}
	if e.HastyAbove > 0 && size > e.HastyAbove {
		g.hasty, g.skipShift = true, hastySkipShift
	}
}

// fit makes the tables large enough for a group of size bytes.
func (g *greedy) fit(size int) {
	g.size = max(g.size, size)
	// Few positions are inserted, so a quarter as many entries are enough.
	hashBits := tableBits(min(g.size, g.size/4+1024), g.effort.TableBits)
	g.shift = uint64(64 - hashBits)
	if g.hasty {
		g.singles = grown(g.singles, hashBits)
	} else {
		g.pairs, g.long = grown(g.pairs, hashBits), grown(g.long, hashBits-longSmaller)
	}
}

// grown returns a table of 1 << bits entries that finds all that a smaller one did. A hash is
// the top bits of a product, so each entry becomes several neighbours.
func grown[T any](table []T, bits int) []T {
	old := table
	if len(old) >= 1<<bits {
		return old
	}
	table = buffer.Resize(table, 1<<bits)
	if len(old) == 0 {
		clear(table)
		return table
	}
	for i, copies := len(old)-1, len(table)/len(old); i >= 0; i-- {
		entry, neighbours := old[i], table[i*copies:][:copies]
		for k := range neighbours {
			neighbours[k] = entry
		}
	}
	return table
}

// parse appends the matches of group[start:].
func (g *greedy) parse(matches []Match, group []byte, start, literalCost int) []Match {
	g.fit(len(group))
	if g.size <= shortGroup {
		literalCost -= shortReluctance
	} else {
		literalCost -= g.effort.Reluctance
	}
	// Changing the hash loses what the tables hold, and only a long piece makes up for that.
	if piece := len(group) - start; g.factor == 0 || piece >= min(start, 1<<(64-g.shift)) {
		g.factor = shortMultiplier << (64 - 8*hashedBytes(g.size, literalCost))
	}
	g.perByte = int64(literalCost)<<gainShift | 1<<endShift
	// Any match under MinMatch bytes gains less.
	g.threshold = int64(max((MinMatch-1)*literalCost-repeatCost, 0)+1) << gainShift
	g.src, g.at, g.literals = group, max(start, 1), start

	if start == g.parsed {
		g.insertEndOfPrevious(start)
	}
	const maxSearched = 64 << 10 // by one kernel call, which the scheduler cannot interrupt
	for last := len(group) - greedyMargin; g.at < last; {
		matches = slices.Grow(matches, min((last-g.at)/stepSize+1, batchSize))
		n := searchGreedy(g, matches[len(matches):cap(matches)], min(last, g.at+maxSearched))
		// A match that ends in the margin may have been cut short.
		matches = matches[:len(matches)+n]
		if n > 0 && g.literals >= last {
			m := &matches[len(matches)-1]
			g.literals = exactMatchEnd(group, int(m.End), int(m.Distance))
			g.at, m.End = max(g.at, g.literals), uint32(g.literals)
		}
	}
	matches = g.searchMargin(matches, literalCost)
	g.src, g.parsed = nil, len(group)
	return matches
}

// hashedBytes returns the length of the short hash: about that of the shortest match
// that pays at a typical distance. The table remembers only so far back, which bounds that distance.
func hashedBytes(size, literalCost int) int {
	const remembered = 128 << 10
	return min(max((matchCost(min(size, remembered))+literalCost/2)/literalCost, 4), 8)
}
