package model

import "math"

// deepestShape is the longest codeword in a code of several trees from the fast
// builder. Deeper ones could save under 2^-13 bit a symbol.
const deepestShape = 22

// A shape is one tree under construction, as the number of symbols in each class.
//
// The classes are the places that a symbol can take, from the one that uses most
// code space to the one that uses least: at each level the leaf, then the masters
// from the highest degree down. Heavier symbols go in earlier classes.
type shape struct {
	k, trees, limit int
	// within[c] is how many symbols are in class c or an earlier one.
	within [(deepestShape + 1) * MaxTrees]int16
	// demand[l] is the nodes taken at level l less the nodes handed down to it.
	demand [deepestShape + MaxTrees + 2]int16
}

// placeOf returns the level and degree of a class.
func placeOf(class, trees int) (level, degree int) {
	level = int(uint32(class) / uint32(trees))
	if rest := class - level*trees; rest > 0 {
		degree = trees - rest
	}
	return level, degree
}

// space returns the code space that a symbol uses, in nodes at the limit.
func (t *shape) space(level, degree int) int64 {
	node := int64(1) << (t.limit - level)
	if degree == 0 {
		return node
	}
	return node - node>>(degree+1)
}

// occupy adds n symbols, or takes them away, in demand alone.
func (t *shape) occupy(level, degree int, n int16) {
	t.demand[level] += n
	if degree > 0 {
		t.demand[level+degree+1] -= n
	}
}

// shortLevel returns the first level up to last that runs short, or -1.
func (t *shape) shortLevel(last int) int {
	free := int32(1)
	for level, demand := range t.demand[:last+1] {
		if free -= int32(demand); free < 0 {
			return level
		}
		free *= 2
	}
	return -1
}

// weigh returns the weighted sum of the lengths, and the weight of each degree.
func (t *shape) weigh(s *rankedSource) (length uint64, toTree [MaxTrees]uint64) {
	start := int16(0)
	for class, end := range t.within[:(t.limit+1)*t.trees] {
		if end > start {
			level, degree := placeOf(class, t.trees)
			w := s.before[end] - s.before[start]
			length, toTree[degree], start = length+w*uint64(level), toTree[degree]+w, end
		}
	}
	return length, toTree
}

var Demand = int64(11)

// grow builds tree k in one pass from the heaviest symbol down. Each takes the
// place that minimises its own cost plus the entropy of the rest in the space
// that it leaves them.
func (t *shape) grow(s *rankedSource, k, trees, limit int, cost *[MaxTrees]int64) {
	t.k, t.trees, t.limit = k, trees, limit
	clear(t.within[:(limit+1)*trees])
	clear(t.demand[:])
	space := int64(1) << limit
	if k > 0 {
		t.demand[k], t.demand[k+1] = 1, -1
		space -= space >> (k + 1)
	}

	var (
		level  int
		free   = int64(1) // nodes at level, before its demand
		rare   = s.n      // the symbols from this rank on get the longest codewords
		filler [deepestShape + 1]int64
	)
	for rank := 0; rank < s.n; rank++ {
		w, others := int64(s.weight[rank]), int64(s.n-rank-1)
		if space == others+1 {
			t.within[limit*trees] += int16(space)
			t.demand[limit] += int16(space)
			space = 0
			break
		}
		rare = s.firstRare(rank, max(rare, rank+1), space)
		restWeight, reserved := int64(s.before[rare]-s.before[rank+1]), int64(s.n-rare)
		if restWeight == 0 && others > 0 {
			restWeight, reserved = int64(s.weight[rare]), reserved-1
		}
		if rank == 0 {
			s.fillers(filler[:limit+1], rare, space)
		}

		// Costs fall and then rise with the level, so stop at a leaf that is no better.
		best, bestLevel, bestDegree := int64(math.MaxInt64), 0, 0
		for l, nodes := level, free; l <= limit && (l <= bestLevel+1 || best == math.MaxInt64); l, nodes = l+1, 2*(nodes-int64(t.demand[l])) {
			if nodes <= int64(t.demand[l]) {
				continue
			}
			for g := 0; g < trees && (g == 0 || l+g < limit); g++ {
				left := space - t.space(l, g)
				if left < others || g > 0 && filler[l+g+1] <= 0 || l < k && !t.leavesSlave(l, g) {
					continue
				}
				total := w * (int64(l)<<costBits + cost[g])
				if others > 0 {
					total -= restWeight * (log2(uint64(left-reserved)) >> (logBits - costBits - 4)) >> 4
				}
				if total < best {
					best, bestLevel, bestDegree = total, l, g
				} else if g == 0 && l > level {
					break
				}
			}
		}

		for ; level < bestLevel; level++ {
			free = 2 * (free - int64(t.demand[level]))
		}
		t.occupy(level, bestDegree, 1)
		space -= t.space(level, bestDegree)
		class := level * trees
		if bestDegree > 0 {
			class += trees - bestDegree
			hole := level + bestDegree + 1
			for l := range hole + 1 {
				filler[l] -= 1 << (limit - hole)
			}
		}
		t.within[class]++
	}
	for class := 1; class < (limit+1)*trees; class++ {
		t.within[class] += t.within[class-1]
	}
	if space > 0 {
		t.fill(s, cost)
	}
}

// leavesSlave reports whether a symbol at this place leaves the slave its node.
func (t *shape) leavesSlave(level, degree int) bool {
	t.occupy(level, degree, 1)
	short := t.shortLevel(t.k)
	t.occupy(level, degree, -1)
	return short < 0
}

// firstRare returns the first rank past from whose share of the space is less
// than a node at the limit, starting from a guess.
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

// fillers sets filler[l] to the code space of the symbols that belong at level l
// or deeper. Only they can fill the holes under masters at that depth; a hole
// with no filler would drag a heavier symbol down.
func (s *rankedSource) fillers(filler []int64, rare int, space int64) {
	limit := len(filler) - 1
	weight, shared := int64(s.before[rare]), space-int64(s.n-rare)
	rank := rare
	for level := limit; level >= 0; level-- {
		for rank > 0 && int64(s.weight[rank-1])*shared < (weight<<(limit-level))/8*Demand {
			rank--
		}
		filler[level] = int64(s.n-rare) + (int64(s.before[rare]-s.before[rank])*shared+weight/2)/weight
	}
}
