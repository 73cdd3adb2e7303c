package model

// HuffmanPair returns the two-tree code that the paper makes from a Huffman
// tree. T0 is the result of its Algorithm 1: below the root's children, a leaf
// that weighs over twice as much as its sibling becomes a master in its
// parent's place. T1 is T0 with the heavier half at 1 and the lighter at 01.
//
// When the likeliest symbol has probability p, the redundancy is at most ¼ for
// p < ½, and at most [BoundF] for p up to 0.618, the golden ratio less one.
// Like the other constructions, it gives a lone symbol one tree and no bits.
func HuffmanPair(weights []float64) (*Code, error) {
	return construct(weights, 2, func(d *distribution, trees []Tree) {
		root := d.huffmanTree(0)
		for k, tree := range trees {
			root.heavy.placeWithMasters(tree, 1)
			root.light.placeWithMasters(tree, 1+k)
		}
	})
}

// RootMasterPair returns the paper's two-tree code for a likeliest symbol of
// probability 0.618 or more, where its redundancy is at most [BoundF]. T0 has
// that symbol at the root and the rest at 00; T1 has it at 1 and the rest at
// 01. The rest is a Huffman tree after Algorithm 1, as in [HuffmanPair].
func RootMasterPair(weights []float64) (*Code, error) {
	return construct(weights, 2, func(d *distribution, trees []Tree) {
		chainLikeliest(trees, d.huffmanTree(1).placeWithMasters)
	})
}

// DominantChain returns the paper's code for a source with one dominant symbol.
// That symbol sits at the root of every tree but T1, and leads from T0 through
// T(m−1), T(m−2) and so on to T1, so a run of m costs one bit. The others keep
// their Huffman tree. The redundancy tends to 1/m as the symbol's probability
// tends to 1; [BoundF3] and [BoundF4] bound it for m = 3 and 4.
func DominantChain(weights []float64, trees int) (*Code, error) {
	if trees < 1 || trees > MaxTrees {
		return nil, treeCountError(trees)
	}
	return construct(weights, trees, func(d *distribution, trees []Tree) {
		chainLikeliest(trees, d.huffmanTree(1).placeLeaves)
	})
}

// construct has fill write m trees in ranked order, for two symbols or more.
func construct(weights []float64, m int, fill func(*distribution, []Tree)) (*Code, error) {
	d, err := newDistribution(weights)
	if err != nil {
		return nil, err
	}
	if len(d.p) == 1 {
		return d.code(Tree{{}}), nil
	}
	trees := make([]Tree, m)
	for k := range trees {
		trees[k] = make(Tree, len(d.p))
	}
	fill(d, trees)
	return d.code(trees...), nil
}

// chainLikeliest places the likeliest symbol as DominantChain describes, and
// calls placeRest with the level that each tree leaves for the others.
func chainLikeliest(trees []Tree, placeRest func(tree Tree, level int)) {
	for k, tree := range trees {
		degree, rest := k-1, k+1
		if k == 0 {
			degree, rest = len(trees)-1, len(trees)
		}
		tree[0] = Node{Degree: uint8(degree)}
		if degree == 0 {
			tree[0].Length = 1
		}
		placeRest(tree, rest)
	}
}

// placeWithMasters is placeLeaves with the conversion of Algorithm 1.
func (s *subtree) placeWithMasters(tree Tree, level int) {
	switch {
	case s.heavy == nil:
		s.placeLeaves(tree, level)
	case s.heavy.heavy == nil && s.heavy.weight > 2*s.light.weight:
		tree[s.heavy.rank] = Node{Length: uint16(level), Degree: 1}
		s.light.placeWithMasters(tree, level+2)
	default:
		s.heavy.placeWithMasters(tree, level+1)
		s.light.placeWithMasters(tree, level+1)
	}
}
