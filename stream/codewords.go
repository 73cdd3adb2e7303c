package stream

import (
	"fmt"
	"math/bits"

	"github.com/aifvzip/aifvzip/model"
)

// A codeword is one symbol's entry in one tree. Its first bit is bit 0.
type codeword struct {
	bits   uint16
	length uint8
	degree uint8
	symbol byte
}

// checkOutline checks all of a code but its nodes. Those are left to
// assignCodewords, which walks the levels in any case.
func checkOutline(code *model.Code) error {
	if code == nil {
		return errNoCode
	}
	sound := len(code.Trees) >= 1 && len(code.Trees) <= model.MaxTrees && len(code.Symbols) > 0
	for _, tree := range code.Trees {
		sound = sound && len(tree) == len(code.Symbols)
	}
	previous := -1
	for _, symbol := range code.Symbols {
		if int(symbol) <= previous {
			sound = false
		}
		previous = int(symbol)
	}
	if !sound {
		return explain(code)
	}
	return nil
}

// explain says what is wrong with a code that the tables cannot hold.
func explain(code *model.Code) error {
	if err := code.Validate(); err != nil {
		return fmt.Errorf("stream: %w", err)
	}
	return fmt.Errorf("stream: a codeword has %d bits, and the limit is %d", code.MaxLength(), MaxLength)
}

// assignCodewords fills words with the canonical codewords of tree k, shortest
// first, by the rule given at model.Code. The code has passed checkOutline.
func assignCodewords(words []codeword, code *model.Code, k int) error {
	// Sort the symbols by length, and make room by level for the nodes that will be
	// handed down.
	var (
		byLength          [MaxLength + 1][model.MaxSymbols]uint8
		count, handedNext [32]uint32
		deepest           = k
	)
	if k > 0 {
		handedNext[k+1]++
	}
	tree, symbols, trees := code.Trees[k], code.Symbols, len(code.Trees)
	for i, node := range tree {
		if node.Length > MaxLength || int(node.Degree) >= trees {
			return explain(code)
		}
		at := count[node.Length]
		byLength[node.Length][uint8(at)], count[node.Length] = uint8(i), at+1
		if trees > 1 {
			handedNext[(node.Length+uint16(node.Degree)+1)%32] += uint32(min(node.Degree, 1))
		}
	}
	var handedCount uint32
	for level := range MaxLength + model.MaxTrees + 1 {
		if count[level] != 0 {
			deepest = max(deepest, level)
		}
		handedNext[level], handedCount = handedCount, handedCount+handedNext[level]
	}

	// No tree takes more nodes than its symbols and a slave, and it takes them
	// from the front, so the queues need hold no more.
	const most = model.MaxSymbols + 1
	var (
		handed [most]uint16
		queues [2][2*most + 1]uint16
		queue  = queues[0][:1]
		slave  uint16
		taken  uint32
	)
	for level, unplaced := 0, words; ; level++ {
		if level == k && k > 0 {
			if len(queue) == 0 {
				return explain(code)
			}
			slave, queue = queue[0], queue[1:]
			handed[handedNext[k+1]] = slave | 1<<k
			handedNext[k+1]++
		}
		here := byLength[level][:count[level]]
		if len(here) > len(queue) {
			return explain(code)
		}
		for j, i := range here {
			degree := tree[i].Degree
			unplaced[j] = codeword{bits: queue[j], length: uint8(level), degree: degree, symbol: symbols[i]}
			if degree > 0 {
				at := &handedNext[(level+int(degree)+1)%32]
				handed[*at] = queue[j] // zeros lead to the hole, so its bits are the master's
				*at++
			}
		}
		if level == deepest {
			break
		}

		left := queue[len(here):min(len(queue), len(here)+len(words)/2+1)]
		queue = queues[(level+1)%2][:]
		first := copy(queue, handed[taken:handedNext[level+1]])
		queue = queue[:first+2*len(left)]
		for j, node := range left {
			queue[first+2*j], queue[first+2*j+1] = node, node|1<<(level%16)
		}
		unplaced, taken = unplaced[len(here):], handedNext[level+1]
	}

	// Swapping children along the slave's path flips a codeword's bits by the
	// path's, up to and including the bit at which the two part.
	if slave != 0 {
		for i, w := range words {
			shared := min(bits.TrailingZeros16(w.bits^slave)+1, int(w.length))
			words[i].bits ^= slave & (1<<(shared%16) - 1)
		}
	}
	return nil
}
