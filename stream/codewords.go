package stream

import (
	"fmt"

	"github.com/aifvzip/aifvzip/model"
)

// A codeword is one symbol's entry in one tree:
//
//	bits 0-15: the codeword, first bit lowest   16-23: symbol   24-27: length   28-31: degree
type codeword uint32

func (w codeword) bits() uint   { return uint(uint16(w)) }
func (w codeword) symbol() byte { return byte(w >> 16) }
func (w codeword) length() uint { return uint(w >> 24 % 16) }
func (w codeword) degree() uint { return uint(w >> 28) }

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
	tree, symbols, trees := code.Trees[k][:len(words)], code.Symbols[:len(words)], len(code.Trees)
	for i, node := range tree {
		length := uint(node.Length)
		if length > MaxLength || int(node.Degree) >= trees {
			return explain(code)
		}
		at := count[length]
		byLength[length][uint8(at)], count[length] = uint8(i), at+1
		if node.Degree > 0 {
			handedNext[(length+uint(node.Degree)+1)%32]++
		}
	}
	if k > 0 {
		handedNext[k+1]++
	}
	var handedCount uint32
	for level := range MaxLength + trees + 1 {
		if count[level] != 0 {
			deepest = max(deepest, level)
		}
		handedNext[level], handedCount = handedCount, handedCount+handedNext[level]
	}

	// No tree takes more nodes than its symbols and a slave, and it takes them from the
	// front, so a queue keeps no more than that.
	const most = model.MaxSymbols + 1
	var (
		handed [most]uint16
		queues [2][most + 1]uint16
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
		placed, nodes := unplaced[:len(here)], queue[:len(here)]
		for j, i := range here {
			degree := tree[i].Degree
			placed[j] = codeword(nodes[j]) | codeword(symbols[i])<<16 | codeword(level)<<24 | codeword(degree)<<28
			if degree > 0 {
				at := &handedNext[(level+int(degree)+1)%32]
				handed[*at] = nodes[j] // zeros lead to the hole, so its bits are the master's
				*at++
			}
		}
		if unplaced = unplaced[len(here):]; level == deepest {
			break
		}

		next, n := &queues[(level+1)%2], 0
		for ; taken < handedNext[level+1]; taken, n = taken+1, n+1 {
			next[n] = handed[taken]
		}
		left, one := queue[len(here):], uint16(1)<<(level%16)
		for _, node := range left[:max(min(len(left), (len(unplaced)+2-n)/2), 0)] {
			next[n+1], next[n] = node|one, node
			n += 2
		}
		queue = next[:n]
	}

	// Swapping children along the slave's path flips a codeword's bits by the
	// path's, up to and including the bit at which the two part.
	if slave != 0 {
		for i, w := range words {
			differ := w.bits() ^ uint(slave)
			words[i] ^= codeword(uint(slave) & (differ ^ (differ - 1)) & (1<<w.length() - 1))
		}
	}
	return nil
}
