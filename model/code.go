package model

import (
	"errors"
	"fmt"
)

const (
	// MaxTrees is the largest m.
	MaxTrees = 8
	// MaxSymbols is the size of the largest alphabet: symbols are bytes.
	MaxSymbols = 256
)

// ErrInvalidCode is wrapped by every error that reports a code breaking the
// definition of an AIFV-m code.
var ErrInvalidCode = errors.New("invalid AIFV code")

var errNilCode = fmt.Errorf("%w: the Code is nil", ErrInvalidCode)

// A Node is the place of one symbol in one tree.
type Node struct {
	// Length is the number of bits in the codeword. It is 0 at the root.
	Length uint16
	// Degree names the tree that codes the next symbol. A leaf has degree 0.
	// Below a master node of degree g ≥ 1 the tree goes on after g+1 zeros.
	Degree uint8
}

// A Tree holds a Node for each of a Code's Symbols, in the same order.
type Tree []Node

// A Code is a binary AIFV-m code, where m is len(Trees). Coding starts in
// Trees[0]. With one tree it is a prefix code.
//
// Lengths and degrees fix the canonical codewords. Each level of tree k has a
// queue of nodes: those handed down to it, oldest first, then the 0 and 1
// children of each node that the level above left over. Level 0 has the root.
// From the front of the queue, the slave-1 node (at level k, if k ≥ 1) takes a
// node and hands its 1 child down; then each symbol of that length takes one,
// and a master hands down the node g+1 zeros below it. Last, children are
// swapped along the path to the slave-1 node so that it lies at k zeros.
type Code struct {
	// Symbols is the alphabet, in ascending order.
	Symbols []byte
	Trees   []Tree
}

// MaxLength returns the length of the longest codeword, or 0 for a nil code.
func (c *Code) MaxLength() int {
	if c == nil {
		return 0
	}
	var longest uint16
	for _, tree := range c.Trees {
		for _, node := range tree {
			longest = max(longest, node.Length)
		}
	}
	return int(longest)
}

// Validate returns nil if trees with these lengths and degrees exist. They
// need not use every node. The error wraps ErrInvalidCode and names the rule.
func (c *Code) Validate() error {
	if c == nil {
		return errNilCode
	}
	m := len(c.Trees)
	if m < 1 || m > MaxTrees {
		return fmt.Errorf("%w: %d trees, want 1 to %d", ErrInvalidCode, m, MaxTrees)
	}
	if len(c.Symbols) == 0 {
		return fmt.Errorf("%w: no symbols", ErrInvalidCode)
	}
	for i := 1; i < len(c.Symbols); i++ {
		if c.Symbols[i] <= c.Symbols[i-1] {
			return fmt.Errorf("%w: symbols are not in strictly ascending order", ErrInvalidCode)
		}
	}
	for k, tree := range c.Trees {
		if len(tree) != len(c.Symbols) {
			return fmt.Errorf("%w: T%d has %d nodes for %d symbols", ErrInvalidCode, k, len(tree), len(c.Symbols))
		}
		if err := tree.checkLevels(k, m); err != nil {
			return err
		}
	}
	return nil
}

// checkLevels walks t, as tree k of m, and reports a level that runs short.
func (t Tree) checkLevels(k, m int) error {
	deepest := k
	for _, node := range t {
		if int(node.Degree) >= m {
			return fmt.Errorf("%w: T%d has a master of degree %d, which needs more than %d trees", ErrInvalidCode, k, node.Degree, m)
		}
		deepest = max(deepest, int(node.Length))
	}

	// demand[l] is the nodes taken at level l less the nodes handed down to it.
	var shallow [32]int32
	demand := shallow[:]
	if levels := deepest + m + 1; levels > len(shallow) {
		demand = make([]int32, levels)
	}
	if k > 0 {
		demand[k]++
		demand[k+1]--
	}
	for _, node := range t {
		demand[node.Length]++
		if node.Degree > 0 {
			demand[int(node.Length)+int(node.Degree)+1]--
		}
	}

	free := int32(1)
	for level := 0; level <= deepest; level++ {
		free -= demand[level]
		if free < 0 {
			return fmt.Errorf("%w: T%d runs out of nodes at level %d", ErrInvalidCode, k, level)
		}
		free = min(2*free, 2*MaxSymbols) // more than any tree can take
	}
	return nil
}
