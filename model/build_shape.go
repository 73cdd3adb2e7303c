package model

// maxShapeLength is the longest codeword in a code of several trees from the fast
// builder. Deeper ones could save under 2^-13 bit a symbol.
const maxShapeLength = 22

const maxClasses = (maxShapeLength + 1) * MaxTrees

// treeCosts has the bits that it costs to be in each tree, compared with tree 0.
type treeCosts [MaxTrees]int64

// A shape is one tree under construction, as the number of symbols in each class.
//
// The classes are the places that a symbol can take, from the one that uses most
// code space to the one that uses least: at each level the leaf, then the masters
// from the highest degree down. Heavier symbols go in earlier classes.
type shape struct {
	k, trees, limit int
	// within[c] is how many symbols are in class c or an earlier one.
	within [maxClasses]int16
	// demand[l] is the nodes taken at level l less the nodes handed down to it.
	demand [maxShapeLength + MaxTrees + 2]int16
}

// A place is where the symbols of one class sit.
type place struct{ level, degree uint8 }

// places[m][class] is the place of a class in a code of m trees.
var places = func() (places [MaxTrees + 1][maxClasses]place) {
	for m := 1; m <= MaxTrees; m++ {
		for class := range places[m] {
			places[m][class] = place{uint8(class / m), uint8((m - class%m) % m)}
		}
	}
	return places
}()

// nodesAt returns how many of the nodes at a level a symbol in this place rules out.
func (p place) nodesAt(level int) int64 {
	nodes := int64(1) << (level % 32) >> (p.level % 32)
	if p.degree == 0 {
		return nodes
	}
	return nodes - nodes>>(p.degree%8+1)
}

// cost is a symbol's length, plus the cost of entering the tree that follows it.
func (p place) cost(costs *treeCosts) int64 {
	return int64(p.level)<<costBits + costs[p.degree%MaxTrees]
}

// occupy adds n symbols, or takes them away, in demand alone.
func (t *shape) occupy(p place, n int16) {
	t.demand[p.level] += n
	if p.degree > 0 {
		t.demand[p.level+p.degree+1] -= n
	}
}

// spareNodes sets spare[l] to the nodes left over at level l, and returns the
// first level that runs short, or -1.
func (t *shape) spareNodes(spare []int64) (short int) {
	short = -1
	free := int64(1)
	for level := range spare {
		spare[level] = free - int64(t.demand[level])
		free = 2 * spare[level]
		if free < 0 && short < 0 {
			short = level
		}
	}
	return short
}

// weigh returns the weighted sum of the lengths, and the weight of each degree.
func (t *shape) weigh(s *rankedSource) (length uint64, toTree [MaxTrees]uint64) {
	start := int16(0)
	for class, end := range t.within[:(t.limit+1)*t.trees] {
		if end > start {
			p, w := places[t.trees][class], s.before[end]-s.before[start]
			length, toTree[p.degree], start = length+w*uint64(p.level), toTree[p.degree]+w, end
		}
	}
	return length, toTree
}

// setNodes gives each symbol its place in tree. index has the symbols' places in tree, by rank.
func (t *shape) setNodes(tree Tree, index []uint8) {
	for class, start := 0, int16(0); int(start) < len(index); class++ {
		if end := t.within[class]; end > start {
			p := places[t.trees][class]
			fillNodes(tree, index[start:end], Node{Length: uint16(p.level), Degree: p.degree})
			start = end
		}
	}
}

// fillNodes is not inlined, so that its loop keeps its variables in registers.
//
//go:noinline
func fillNodes(tree Tree, index []uint8, node Node) {
	for _, i := range index {
		tree[i] = node
	}
}
