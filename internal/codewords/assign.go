// Package codewords gives a tree its canonical codewords (SPEC.md section 5.1), fast enough to do so for
// every block. Package model has the slow form of the same rule, which allows codewords of any length.
package codewords

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/model"
)

const (
	// MaxLength is the most bits in a codeword.
	MaxLength = 12
	// Slack is the capacity that Assign needs past the end of its words.
	Slack = 16
)

// A Word is one symbol's entry in one tree:
//
//	bits 0-15: the codeword, first bit lowest   16-23: symbol   24-27: length   28-31: degree
type Word uint32

func (w Word) Bits() uint   { return uint(uint16(w)) }
func (w Word) Symbol() byte { return byte(w >> 16) }
func (w Word) Length() uint { return uint(w >> 24 % 16) }
func (w Word) Degree() uint { return uint(w >> 28) }

// Assign fills words with the codewords of tree k, shortest first. The tree and words both have an entry
// for each of the code's 1 to 256 symbols. It reports false if the tree's nodes are invalid or too deep.
func Assign(words []Word, code *model.Code, k int) bool {
	var ends [MaxLength + 1]uint
	inRange := sortByLength(words, &ends, code.Symbols, code.Trees[k], len(code.Trees))
	switch {
	case !inRange:
		return false
	case len(code.Trees) == 1:
		return assignLeaves(words, &ends)
	}
	return assignNodes(words, &ends, k)
}

// assignLeaves is assignNodes for a prefix code, whose codewords are the sums of the code
// space before them.
func assignLeaves(words []Word, ends *[MaxLength + 1]uint) bool {
	const whole = 1 << MaxLength
	var start, taken uint
	for length, end := range ends {
		level, space := words[start:end], uint(whole)>>length
		for i := range level {
			level[i] |= Word(reversedHalf[taken%64])<<6 | Word(reversedHalf[taken/64%64])
			taken += space
		}
		start = end
	}
	return taken <= whole
}

// reversedHalf reverses six bits, which are half of the longest codeword.
var reversedHalf = func() (reversed [64]uint8) {
	for i := range reversed {
		reversed[i] = bits.Reverse8(uint8(i)) >> 2
	}
	return reversed
}()

// assignNodes gives their bits to the words of tree k, as sortByLength leaves them. It
// reports whether the tree has the nodes for all.
func assignNodes(words []Word, ends *[MaxLength + 1]uint, k int) bool {
	// No tree takes more nodes than its symbols and a slave, and it takes them from the
	// front, so a queue keeps no more than that.
	const most = model.MaxSymbols + 1
	var (
		queues  [2][most + 1]uint16
		buffer  [most]handedNode
		queue   = queues[0][:1]
		handed  = buffer[:0]
		slave   uint16
		placed  uint
		deepest = max(uint(k), words[len(words)-1].Length())
	)
	for level := uint(0); ; level++ {
		if level == uint(k) && k > 0 {
			if len(queue) == 0 {
				return false
			}
			slave, queue = queue[0], queue[1:]
			handed = append(handed, handedNode{slave | 1<<k, uint16(k + 1)})
		}
		if here := words[placed:ends[level]]; len(here) > 0 {
			if len(here) > len(queue) {
				return false
			}
			handed = takeNodes(here, queue, handed)
			queue, placed = queue[len(here):], ends[level]
		}
		if level == deepest {
			break
		}

		next, n, waiting := &queues[(level+1)%2], 0, 0
		for _, h := range handed {
			if uint(h.level) == level+1 {
				next[n] = h.node
				n++
			} else {
				handed[waiting] = h
				waiting++
			}
		}
		parents := queue[:max(min(len(queue), (len(words)-int(placed)+2-n)/2), 0)]
		handed, queue = handed[:waiting], next[:n+2*len(parents)]
		splitNodes(queue[n:], parents, 1<<(level%16))
	}

	// Swapping children along the slave's path flips a codeword's bits by the
	// path's, up to and including the bit at which the two part.
	if slave != 0 {
		for i, w := range words {
			differ := w.Bits() ^ uint(slave)
			words[i] ^= Word(uint(slave) & (differ ^ (differ - 1)) & (1<<w.Length() - 1))
		}
	}
	return true
}

// A handedNode waits to join the queue of a level.
type handedNode struct{ node, level uint16 }

// takeNodes gives each of words the next node of the queue, and hands down the holes of masters.
// It and splitNodes are not inlined, so that their loops keep their variables in registers.
//
//go:noinline
func takeNodes(words []Word, queue []uint16, handed []handedNode) []handedNode {
	queue = queue[:len(words)]
	var union Word
	for i, w := range words {
		words[i], union = w|Word(queue[i]), union|w
	}
	if union.Degree() == 0 {
		return handed
	}
	for _, w := range words {
		if w.Degree() > 0 {
			// Zeros lead to the hole, so its bits are the master's.
			handed = append(handed, handedNode{uint16(w), uint16(w.Length() + w.Degree() + 1)})
		}
	}
	return handed
}

// splitNodes sets children to those of parents. one is the bit that the children add.
//
//go:noinline
func splitNodes(children, parents []uint16, one uint16) {
	for i, node := range parents {
		pair := children[2*i : 2*i+2]
		pair[0], pair[1] = node, node|one
	}
}
