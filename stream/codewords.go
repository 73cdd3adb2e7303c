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

// checkCode returns the longest codeword of a code that the tables can hold.
func checkCode(code *model.Code) (int, error) {
	if code == nil {
		return 0, errNoCode
	}
	if err := code.Validate(); err != nil {
		return 0, fmt.Errorf("stream: %w", err)
	}
	longest := code.MaxLength()
	if longest > MaxLength {
		return 0, fmt.Errorf("stream: a codeword has %d bits, and the limit is %d", longest, MaxLength)
	}
	return longest, nil
}

// assignCodewords fills words with the canonical codewords of tree k, shortest
// first, by the rule given at model.Code. It reports whether the tree is
// complete, with no node unused. The code has passed checkCode.
func assignCodewords(words []codeword, code *model.Code, k int) (complete bool) {
	// Enough levels for the deepest master's hole; a power of two for masking.
	const levels = 32

	// Counting sorts: the symbols by length, and room by level for the nodes
	// that will be handed down.
	var wordsEnd, handedEnd [levels]uint16
	deepest := 0
	if k > 0 {
		handedEnd[k+1]++
		deepest = k + 1
	}
	tree := code.Trees[k]
	for _, node := range tree {
		wordsEnd[node.Length%levels]++
		hole := node.Length + uint16(node.Degree) + 1
		handedEnd[hole%levels] += uint16(min(node.Degree, 1))
	}
	var wordCount, handedCount uint16
	for level := range MaxLength + model.MaxTrees + 1 {
		if wordsEnd[level]|handedEnd[level] != 0 {
			deepest = level
		}
		wordsEnd[level], wordCount = wordCount, wordCount+wordsEnd[level]
		handedEnd[level], handedCount = handedCount, handedCount+handedEnd[level]
	}
	for i, node := range tree {
		at := &wordsEnd[node.Length%levels]
		words[*at] = codeword{length: uint8(node.Length), degree: node.Degree, symbol: code.Symbols[i]}
		*at++
	}

	// No tree takes more nodes than its symbols and a slave, and it takes them
	// from the front, so the queues need hold no more.
	const most = model.MaxSymbols + 1
	var (
		handed      [most]uint16
		queues      [2][2*most + 1]uint16
		queue       = queues[0][:1]
		slave       uint16
		word, taken uint16
	)
	for level := 0; ; level++ {
		if level == k && k > 0 {
			slave, queue = queue[0], queue[1:]
			handed[handedEnd[k+1]] = slave | 1<<k
			handedEnd[k+1]++
		}
		here := words[word:wordsEnd[level]]
		for i, node := range queue[:len(here)] {
			here[i].bits = node
			if degree := int(here[i].degree); degree > 0 {
				at := &handedEnd[(level+degree+1)%levels]
				handed[*at] = node // zeros lead to the hole, so its bits are the master's
				*at++
			}
		}
		word, queue = wordsEnd[level], queue[len(here):]
		if level == deepest {
			complete = len(queue) == 0
			break
		}

		next := append(queues[(level+1)%2][:0], handed[taken:handedEnd[level+1]]...)
		taken = handedEnd[level+1]
		for _, node := range queue[:min(len(queue), most/2+1)] {
			next = append(next, node, node|1<<level)
		}
		queue = next
	}

	// Swapping children along the slave's path flips a codeword's bits by the
	// path's, up to and including the bit at which the two part.
	if slave != 0 {
		for i, w := range words {
			shared := min(bits.TrailingZeros16(w.bits^slave)+1, int(w.length))
			words[i].bits ^= slave & (1<<shared - 1)
		}
	}
	return complete
}
