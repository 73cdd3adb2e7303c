package compact

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// A codeword is a symbol's word in one tree.
type codeword struct {
	word
	symbol byte
}

// An assignment is the memory for the codewords of one tree.
type assignment [model.MaxSymbols]codeword

// A subtree is the free nodes below one node. A node of l bits is a number whose top l of
// 16 bits are those, so the nodes of any level in a subtree are evenly spaced in a range.
type subtree struct{ next, end uint32 }

const root = 1 << 16

// assign returns the codewords of tree k of a valid code, shortest first (SPEC.md section 5.1).
// With two trees at most, the slave is the node 0, so each node is its own codeword.
func (a *assignment) assign(m *model.Code, k int) []codeword {
	// Once the symbols are sorted, those of length l are a[starts[l]:starts[l+1]].
	var starts [stream.MaxLength + 3]int
	for _, node := range m.Trees[k] {
		starts[node.Length+2]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for i, node := range m.Trees[k] {
		a[starts[node.Length+1]] = codeword{wordOf(0, uint(node.Length), uint(node.Degree)), m.Symbols[i]}
		starts[node.Length+1]++
	}

	// Nodes that are handed down go to the front of the queue, which is the top of this stack.
	var memory [model.MaxSymbols + 2]subtree
	stack := append(memory[:0], subtree{uint32(k) * root / 2, root})
	for level := range stream.MaxLength + 1 {
		size := uint32(root) >> level
		if k == 1 && level == 2 {
			stack = append(stack, subtree{size, 2 * size}) // the slave's child, 01
		}
		if len(m.Trees) > 1 && level >= 2 {
			for _, cw := range slices.Backward(a[starts[level-2]:starts[level-1]]) {
				if node := uint32(bits.Reverse16(uint16(cw.bits()))); cw.nextTree() == 1 {
					stack = append(stack, subtree{node, node + size})
				}
			}
		}
		for i := starts[level]; i < starts[level+1]; i++ {
			top := &stack[len(stack)-1]
			a[i].word |= wordOf(uint(bits.Reverse16(uint16(top.next))), 0, 0)
			top.next += size
			if top.next == top.end {
				stack = stack[:len(stack)-1]
			}
		}
	}
	return a[:len(m.Symbols)]
}
