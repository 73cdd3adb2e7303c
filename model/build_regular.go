package model

import (
	"errors"
	"math"
)

// MaxRegularTrees is the most trees in a regular code.
const MaxRegularTrees = 4

// maxRegularLength is the longest codeword in a regular code.
const maxRegularLength = 12

// Regularize sets code to a regular code that is close to the latest one of so many trees
// from Build, and returns its bits as Build does. That code's limit must have been at most
// 12, and the counts under 2^32. Regular codes suit a decoder whose tables are in vector
// registers, and are mostly 0.0 to 0.2% longer.
//
// In a regular code, the next seven bits of a stream settle the length and degree of its
// next codeword. With three or four trees the next six bits do, and there are at most 128
// symbols. If Regularize finds no such code, it fails and leaves code as it was.
func (b *Builder) Regularize(code *Code, trees int) (bits float64, err error) {
	s := &b.source
	switch {
	case code == nil:
		return 0, errNilCode
	case trees < 1 || trees > MaxRegularTrees || s.n > regularRanks(trees) || s.unscaled != nil:
		return 0, errNotRegular
	case b.latest[trees-1][0].trees == 0 || b.latest[trees-1][0].limit > maxRegularLength:
		return 0, errNothingBuilt
	}
	prefix := 7
	if trees > 2 {
		prefix = 6
	}
	shapes := b.shapes[0][:trees]
	copy(shapes, b.latest[trees-1][:])
	for k := range shapes {
		regular := shapes[k].regularize(s, prefix)
		if !regular {
			return 0, errNotRegular
		}
	}
	s.export(code, shapes)
	if trees == 1 {
		length, _ := shapes[0].weigh(s)
		return float64(length), nil
	}
	return solveChain(s, shapes, new(treeCosts)) * float64(s.total()), nil
}

var (
	errNothingBuilt = errors.New("model: no code of so many trees and at most 12 bits has been built")
	errNotRegular   = errors.New("model: found no regular code for the counts")
)

// regularRanks is the most codewords in a tree of a regular code, counting those that
// are unused but share their prefix with one that is used.
func regularRanks(trees int) int {
	if trees > 2 {
		return MaxSymbols / 2
	}
	return MaxSymbols
}

// regularize changes a tree as little as it can so that a prefix of so many bits
// settles the class of every codeword. It reports whether it found a way.
func (t *shape) regularize(s *rankedSource, prefix int) bool {
	// A master whose hole lies past the prefix drops to the next class.
	m := t.trees
	for class := 1; class < min(prefix, t.limit)*m; class++ {
		if p := places[m][class]; p.degree > 0 && int(p.level+p.degree) >= prefix {
			t.within[class] = t.within[class-1]
		}
	}
	return t.limit < prefix || int(t.within[(prefix-1)*m]) == s.n || t.regularizeTail(s, prefix)
}

// countDemand sets demand for the slave and the symbols of the first classes.
func (t *shape) countDemand(classes int) {
	clear(t.demand[:])
	if t.k > 0 {
		t.demand[t.k], t.demand[t.k+1] = 1, -1
	}
	var before int16
	for class, within := range t.within[:classes] {
		t.occupy(places[t.trees][class], within-before)
		before = within
	}
}

// A tail is the leaves of a regular tree from the level above the prefix on. Each node
// at the level of the prefix is a leaf, or the root of a full subtree of leaves. Entry 0
// counts the leaves above the prefix, and entry d the subtrees of depth d or more.
type tail [maxRegularLength - 6 + 2]int

// tailMoves is the steps of the local search, by the deepest entry that they change. A level of
// a subtree holds as many symbols as two of the level above, so most trade between levels. With
// these, the search comes close to trying every tail nearby.
var tailMoves = [...]tail{
	{0: 1},
	{2: 1}, {0: 1, 2: 1},
	{3: 1}, {2: -1, 3: 1}, {2: -2, 3: 1}, {0: 1, 2: -1, 3: 1},
	{4: 1}, {3: -1, 4: 1}, {2: -1, 3: -1, 4: 1}, {0: 1, 2: -1, 3: -1, 4: 1}, {0: 2, 2: -2, 4: 1},
	{5: 1}, {4: -1, 5: 1}, {3: -1, 4: -1, 5: 1},
	{6: 1},
}

// tailMovesTo[d] is how many of tailMoves change no entry past d.
var tailMovesTo = [...]int{1, 1, 3, 7, 12, 15, 16}

// A tailRoom is what the levels above leave to a tail.
type tailRoom struct {
	source       *rankedSource
	first        int // rank
	above, nodes int // free above the prefix, and at it if no leaf is above
	depth        int // of the deepest subtree allowed
	ranks        int // as in regularRanks
}

// regularizeTail rounds the tail up to whole subtrees, and improves it by local search.
func (t *shape) regularizeTail(s *rankedSource, prefix int) bool {
	m := t.trees
	var spare [maxRegularLength]int64
	t.countDemand((prefix - 1) * m)
	t.spareNodes(spare[:prefix+1])
	room := tailRoom{
		source: s, first: int(t.within[(prefix-1)*m-1]),
		above: int(spare[prefix-1]), nodes: int(spare[prefix]),
		depth: t.limit - prefix, ranks: regularRanks(m),
	}

	var best tail
	best[0] = int(t.within[(prefix-1)*m]) - room.first
	for d, space := room.depth, 0; d > 1; d-- {
		// Masters count as leaves of their own level, which take more room.
		level := prefix + d
		space += int(t.within[min(level*m+m-1, t.limit*m)]-t.within[level*m-1]) << (room.depth - d)
		best[d] = (space + 1<<room.depth - 1) >> room.depth
	}
	var within tail
	bestScore := room.score(&best, &within)
	// The search ends when every move has failed in a row, in both directions.
	moves := tailMoves[:tailMovesTo[room.depth]]
	for i, failed := 0, 0; failed < 2*len(moves); i++ {
		if i == 2*len(moves) {
			i = 0
		}
		trial, sign := best, 1-2*(i%2)
		for d, change := range &moves[i/2] {
			trial[d] += sign * change
		}
		failed++
		if score := room.score(&trial, &within); score > bestScore {
			best, bestScore, failed, i = trial, score, 0, i-1
		}
	}

	if room.score(&best, &within) < 0 {
		return false
	}
	for class := (prefix - 1) * m; class < (t.limit+1)*m; class++ {
		t.within[class] = int16(within[int(places[m][class].level)-(prefix-1)])
	}
	return true
}

// score returns the bits that a tail saves over one with every symbol at the deepest
// level. If the tail does not fit, the score is negative, and lower the worse it fits.
// It sets t[1] to the fewest subtrees that leave room for all symbols, and
// within[i] to the number of symbols down to the tail's level i.
func (r *tailRoom) score(t *tail, within *tail) int64 {
	s := r.source
	t[1] = s.n - r.first - r.nodes + t[0]
	for d := 2; d < len(t)-1; d++ {
		if t[d] < t[d+1] || d > r.depth && t[d] != 0 {
			return math.MinInt64
		}
		t[1] -= t[d] << (d - 1)
	}
	if t[0] < 0 || t[0] > r.above {
		return math.MinInt64
	}
	t[1] = max(t[1], t[2])
	subtrees := r.nodes - 2*t[0]
	if excess := t[1] - subtrees*min(r.depth, 1); excess > 0 {
		return -int64(excess) * MaxSymbols
	}

	var saved uint64
	end, ranks := min(r.first+t[0], s.n), s.n
	for d := 0; d <= r.depth; d++ {
		within[d] = end
		saved += s.before[end]
		if next := end + (subtrees-t[d+1])<<d; next < s.n {
			end = next
		} else {
			end, ranks = s.n, ranks+(end-s.n)&(1<<d-1)
		}
		subtrees = t[d+1]
	}
	within[r.depth+1] = end
	if ranks > r.ranks {
		return int64(r.ranks - ranks)
	}
	return int64(saved)
}
