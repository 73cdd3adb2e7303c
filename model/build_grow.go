package model

import (
	"math"

	"github.com/aifvzip/aifvzip/internal/fixedpoint"
)

// grow builds tree k in one pass from the heaviest symbol down. Each symbol, or
// group of nearly equal ones, takes the place that minimises its own cost plus the
// entropy of the rest in the code space that it leaves them. Space is counted in
// nodes at the limit.
func (t *shape) grow(s *rankedSource, k, trees, limit int, costs *treeCosts) {
	t.k, t.trees, t.limit = k, trees, limit
	clear(t.within[:(limit+1)*trees])
	clear(t.demand[:])
	space := int64(1) << limit
	if k > 0 {
		t.demand[k], t.demand[k+1] = 1, -1
		space -= space >> (k + 1)
	}

	// The symbols from rank rare on have an ideal share of under one node, but each needs one.
	rare := s.firstRare(0, s.n, space)
	var filler [maxShapeLength + MaxTrees + 1]int64
	s.measureFillers(filler[:limit+1], rare, space)

	level, free := 0, int64(1) // the nodes at this level, before its demand
	for rank := 0; rank < s.n; {
		if space == int64(s.n-rank) {
			t.within[limit*trees] += int16(space)
			t.demand[limit] += int16(space)
			space = 0
			break
		}
		for ; free == int64(t.demand[level]); level++ {
			free = 0
		}
		rare = s.firstRare(rank, max(rare, rank+1), space)
		n := s.groupSize(rank, min(int64(rare-rank), free-int64(t.demand[level]))/4)
		weight, others := int64(s.before[rank+n]-s.before[rank]), int64(s.n-rank-n)
		end := min(max(rare, rank+n+1), s.n)
		restWeight, reserved := int64(s.before[end]-s.before[rank+n]), int64(s.n-end)

		best, bestTotal := 0, int64(math.MaxInt64)
		for class := level * trees; class <= limit*trees; class++ {
			p := places[trees][class]
			left := space - int64(n)*p.nodesAt(limit)
			if left < others || p.degree > 0 && filler[p.level+p.degree+1] <= 0 || int(p.level) <= k && !t.hasRoom(p, n) {
				continue
			}
			total := weight * p.cost(costs)
			if others > 0 {
				total -= restWeight * (fixedpoint.Log2(uint64(left-reserved)) >> (logBits - costBits - 2)) >> 2
			}
			if total < bestTotal {
				best, bestTotal = class, total
			} else if p.degree == 0 {
				break // costs fall and then rise from level to level
			}
		}

		p := places[trees][best]
		for ; level < int(p.level); level++ {
			free = 2 * (free - int64(t.demand[level]))
		}
		t.occupy(p, int16(n))
		t.within[best] += int16(n)
		space, rank = space-int64(n)*p.nodesAt(limit), rank+n
		if hole := level + int(p.degree) + 1; p.degree > 0 {
			for l := level; l <= hole; l++ {
				filler[l] -= int64(n) << (limit - hole)
			}
		}
	}

	var sum int16
	for class, n := range t.within[:(limit+1)*trees] {
		sum += n
		t.within[class] = sum
	}
	if space > 0 {
		t.fill(s, costs, -1)
	}
}

// hasRoom reports whether n more symbols in a place leave the slave its node.
func (t *shape) hasRoom(p place, n int) bool {
	var spare [MaxTrees]int64
	t.occupy(p, int16(n))
	short := t.spareNodes(spare[:t.k+1])
	t.occupy(p, -int16(n))
	return short < 0
}

// groupSize returns how many symbols from rank on, at least one and up to maxSize,
// are within a sixteenth of each other.
func (s *rankedSource) groupSize(rank int, maxSize int64) int {
	n, minWeight := 1, s.weight[rank]-s.weight[rank]/16
	for int64(n) < maxSize && s.weight[rank+n] >= minWeight {
		n++
	}
	return n
}

// firstRare returns the first rank after from whose share of the space is less
// than a node at the limit, searching from a guess.
func (s *rankedSource) firstRare(from, guess int, space int64) int {
	isRare := func(rank int) bool {
		return int64(s.weight[rank])*(space-int64(s.n-rank-1)) < int64(s.before[rank+1]-s.before[from])
	}
	for guess > from+1 && isRare(guess-1) {
		guess--
	}
	for guess < s.n && !isRare(guess) {
		guess++
	}
	return guess
}

// measureFillers sets filler[l] to the code space of the symbols that belong at
// level l or deeper. Only they can fill the holes under masters at that depth: a
// hole with no filler would give a heavier symbol a longer codeword.
func (s *rankedSource) measureFillers(filler []int64, rare int, space int64) {
	limit := len(filler) - 1
	weight, shared := int64(s.before[rare]), space-int64(s.n-rare)
	rank := rare
	for level := limit; level >= 0; level-- {
		// A share of up to √2 nodes, about 11/8, rounds to this level.
		for rank > 0 && int64(s.weight[rank-1])*shared < (weight<<(limit-level))/8*11 {
			rank--
		}
		filler[level] = int64(s.n-rare) + (int64(s.before[rare]-s.before[rank])*shared+weight/2)/weight
	}
}
