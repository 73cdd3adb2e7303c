package model

import (
	"cmp"
	"fmt"
	"slices"
)

// maxGroups is the largest table that [GroupedHuffman] works out.
const maxGroups = 1 << 24

// Huffman returns the best prefix code for the weights that has no codeword
// longer than limit, unless that is 0.
func Huffman(weights []float64, limit int) (*Code, error) {
	d, err := newDistribution(weights)
	if err != nil {
		return nil, err
	}
	tree, err := d.prefixTree(limit)
	if err != nil {
		return nil, err
	}
	return d.code(tree), nil
}

// GroupedHuffman measures the older way to get below Huffman's redundancy: one
// Huffman codeword for each group of size symbols. It returns the average
// length in bits a symbol, and the number of codewords. For n symbols that is
// n^size, where an AIFV code with size trees has n×size. It fails if there
// would be more than 2^24.
func GroupedHuffman(weights []float64, size int) (bits float64, codewords int, err error) {
	d, err := newDistribution(weights)
	if err != nil {
		return 0, 0, err
	}
	if size < 1 {
		return 0, 0, fmt.Errorf("model: group size %d is not positive", size)
	}
	n := len(d.p)
	if n == 1 {
		return 0, 1, nil
	}
	codewords = 1
	for range size {
		if codewords > maxGroups/n {
			return 0, 0, fmt.Errorf("model: groups of %d from %d symbols need more than %d codewords", size, n, maxGroups)
		}
		codewords *= n
	}

	groups := make([]float64, codewords)
	groups[0] = 1
	for filled := 1; filled < codewords; filled *= n {
		for i := filled*n - 1; i >= 0; i-- {
			groups[i] = groups[i/n] * d.p[i%n]
		}
	}
	slices.Sort(groups)

	// The average length is the sum of the inner nodes' weights. They arise in
	// ascending order, and queue up where the merged leaves were.
	leaf, inner := 0, 0
	for made := range codewords - 1 {
		sum := 0.0
		for range 2 {
			if leaf < codewords && (inner == made || groups[leaf] <= groups[inner]) {
				sum += groups[leaf]
				leaf++
			} else {
				sum += groups[inner]
				inner++
			}
		}
		groups[made] = sum
		bits += sum
	}
	return bits / float64(size), codewords, nil
}

// A subtree is a leaf, which has a symbol's rank, or a pair of siblings.
type subtree struct {
	weight       float64
	rank         int
	heavy, light *subtree
}

func pairOf(heavy, light *subtree) *subtree {
	return &subtree{weight: heavy.weight + light.weight, heavy: heavy, light: light}
}

// leaves returns the symbols from rank first on, lightest first.
func (d *distribution) leaves(first int) []*subtree {
	var leaves []*subtree
	for rank := len(d.p) - 1; rank >= first; rank-- {
		leaves = append(leaves, &subtree{weight: d.p[rank], rank: rank})
	}
	return leaves
}

func sortByWeight(nodes []*subtree) {
	slices.SortStableFunc(nodes, func(a, b *subtree) int { return cmp.Compare(a.weight, b.weight) })
}

// huffmanTree returns the Huffman tree of the symbols from rank first on.
func (d *distribution) huffmanTree(first int) *subtree {
	nodes := d.leaves(first)
	for len(nodes) > 1 {
		nodes = append(nodes[2:], pairOf(nodes[1], nodes[0]))
		sortByWeight(nodes)
	}
	return nodes[0]
}

// placeLeaves writes the symbols of s into tree as leaves, with s at the given level.
func (s *subtree) placeLeaves(tree Tree, level int) {
	if s.heavy == nil {
		tree[s.rank] = Node{Length: uint16(level)}
		return
	}
	s.heavy.placeLeaves(tree, level+1)
	s.light.placeLeaves(tree, level+1)
}

// lengthen adds a bit to the codeword of each symbol in s.
func (s *subtree) lengthen(tree Tree) {
	if s.heavy == nil {
		tree[s.rank].Length++
		return
	}
	s.heavy.lengthen(tree)
	s.light.lengthen(tree)
}

// prefixTree returns the best tree of leaves within limit, in ranked order.
func (d *distribution) prefixTree(limit int) (Tree, error) {
	n := len(d.p)
	switch {
	case limit < 0:
		return nil, fmt.Errorf("model: length limit %d is negative", limit)
	case limit > 0 && n > 1<<min(limit, 8):
		return nil, fmt.Errorf("model: %d symbols do not fit under a length limit of %d", n, limit)
	}
	tree := make(Tree, n)
	d.huffmanTree(0).placeLeaves(tree, 0)
	if limit == 0 || d.code(tree).MaxLength() <= limit {
		return tree, nil
	}

	// Package-merge, by Larmore and Hirschberg.
	var items []*subtree
	for range limit {
		merged := d.leaves(0)
		for ; len(items) >= 2; items = items[2:] {
			merged = append(merged, pairOf(items[1], items[0]))
		}
		sortByWeight(merged)
		items = merged
	}
	clear(tree)
	for _, item := range items[:2*n-2] {
		item.lengthen(tree)
	}
	return tree, nil
}
