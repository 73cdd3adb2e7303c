package stream

import (
	"encoding/binary"
	"fmt"
	"math/bits"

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
	if !sound || !ascends(code.Symbols) {
		return explain(code)
	}
	return nil
}

// ascends reports whether each byte is greater than the one before.
func ascends(symbols []byte) bool {
	// In each 16 bits, 255 plus a byte less the one before must reach bit 8.
	const low, ones = 0x00ff00ff00ff00ff, 0x0001000100010001
	kept := uint64(ones << 8)
	for ; len(symbols) > 8; symbols = symbols[8:] {
		a, b := binary.LittleEndian.Uint64(symbols), binary.LittleEndian.Uint64(symbols[1:])
		kept &= (b&low + low - a&low) & (b>>8&low + low - a>>8&low)
	}
	for i := 1; i < len(symbols); i++ {
		if symbols[i] <= symbols[i-1] {
			return false
		}
	}
	return kept == ones<<8
}

// explain says what is wrong with a code that the tables cannot hold.
func explain(code *model.Code) error {
	if err := code.Validate(); err != nil {
		return fmt.Errorf("stream: %w", err)
	}
	return fmt.Errorf("stream: a codeword has %d bits, and the limit is %d", code.MaxLength(), MaxLength)
}

// assignCodewords fills words with the canonical codewords of tree k, shortest
// first, by the rule given at model.Code. The code has passed checkOutline, and
// words has wordsSlack of spare capacity.
func assignCodewords(words []codeword, code *model.Code, k int) error {
	var ends [MaxLength + 1]uint
	if !sortByLength(words, &ends, code.Symbols, code.Trees[k], len(code.Trees)) {
		return explain(code)
	}

	var fits bool
	if len(code.Trees) == 1 {
		fits = assignLeaves(words, &ends)
	} else {
		fits = assignNodes(words, &ends, k)
	}
	if !fits {
		return explain(code)
	}
	return nil
}

// assignLeaves is assignNodes for a prefix code, whose codewords are the sums of the code
// space before them.
func assignLeaves(words []codeword, ends *[MaxLength + 1]uint) bool {
	const whole = 1 << MaxLength
	var start, taken uint
	for length, end := range ends {
		level, space := words[start:end], uint(whole)>>length
		for i := range level {
			level[i] |= codeword(reversedHalf[taken%64])<<6 | codeword(reversedHalf[taken/64%64])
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
func assignNodes(words []codeword, ends *[MaxLength + 1]uint, k int) bool {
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
		deepest = max(uint(k), words[len(words)-1].length())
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
			differ := w.bits() ^ uint(slave)
			words[i] ^= codeword(uint(slave) & (differ ^ (differ - 1)) & (1<<w.length() - 1))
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
func takeNodes(words []codeword, queue []uint16, handed []handedNode) []handedNode {
	queue = queue[:len(words)]
	var union codeword
	for i, w := range words {
		words[i], union = w|codeword(queue[i]), union|w
	}
	if union.degree() == 0 {
		return handed
	}
	for _, w := range words {
		if w.degree() > 0 {
			// Zeros lead to the hole, so its bits are the master's.
			handed = append(handed, handedNode{uint16(w), uint16(w.length() + w.degree() + 1)})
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

// wordsSlack is the capacity that sortByLength needs past the end of its words.
const wordsSlack = 16

// sortByLengthGo fills words, but for their bits, with the symbols of a tree in order of length.
// It sets ends[l] to how many have at most l bits, and reports whether all nodes are in range.
func sortByLengthGo(words []codeword, ends *[MaxLength + 1]uint, symbols []byte, tree model.Tree, trees int) bool {
	var counts [16]uint
	var places [model.MaxSymbols]uint8 // among the symbols of the same length
	for i, node := range tree {
		if node.Length > MaxLength || int(node.Degree) >= trees {
			return false
		}
		place := counts[node.Length]
		places[uint8(i)], counts[node.Length] = uint8(place), place+1
	}
	var starts [16]uint
	for length := range ends {
		ends[length] = starts[length] + counts[length]
		starts[length+1] = ends[length]
	}
	symbols = symbols[:len(tree)]
	for i, node := range tree {
		w := codeword(symbols[i])<<16 | codeword(node.Length)<<24 | codeword(node.Degree)<<28
		words[starts[node.Length%16]+uint(places[uint8(i)])] = w
	}
	return true
}
