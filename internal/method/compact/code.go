package compact

import (
	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/codewords"
	"github.com/aifvzip/aifvzip/model"
)

// A kind is a kind of symbol. Each has a code of its own.
type kind int

const (
	literals kind = iota
	tokens
	lengths
	distances
	kinds
)

const (
	maxTrees = 2
	// noEscape stands for the escape of a code that has every byte value.
	noEscape = -1
	// escapedBits is the length of the symbol that follows an escape.
	escapedBits = 8
)

// A code is an AIFV code of one or two trees in which every byte value can be written. Those
// that its alphabet lacks are written as the escape and then their eight bits.
//
// A master is a symbol after which the stream goes on in tree 1. Whatever cannot be written in
// tree 1 is preceded by a one bit, which settles the stream: it leads back to tree 0.
type code struct {
	trees int
	// words has all that is written for each symbol in each tree, with the escape and any bit
	// that settles the stream. It is for encoding.
	words *[maxTrees][model.MaxSymbols]word
	// table has, for each tree that the code has, an entry for each value of the next bits.
	// mask covers those bits. Both fields are for decoding.
	table []entry
	mask  uint64
}

// A word is some bits to write:
//
//	bits 0-4: how many   5: the next tree   8-31: the bits, the first lowest
type word uint32

func wordOf(bits, length, nextTree uint) word { return word(bits<<8 | nextTree<<5 | length) }

func (w word) length() uint   { return uint(w % 32) }
func (w word) nextTree() uint { return uint(w >> 5 % 2) }
func (w word) bits() uint     { return uint(w >> 8) }

// then returns w followed by next, which was made for tree 0. If w ends in tree 1, the bit that
// settles the stream comes between them.
func (w word) then(next word) word {
	settled := w.length() + w.nextTree()
	return wordOf(w.bits()|w.nextTree()<<w.length()|next.bits()<<settled, settled+next.length(), next.nextTree())
}

// An entry is the longest codeword that its index starts with:
//
//	bits 0-3: its length   5: the next tree   6: it is the escape   7: there is none   8-15: the symbol
type entry uint16

const (
	isMaster entry = 1 << (5 + iota)
	isEscape
	isNone

	unusual = isMaster | isEscape | isNone
)

func (e entry) length() uint   { return uint(e % 16) }
func (e entry) nextTree() uint { return uint(e >> 5 % 2) }
func (e entry) symbol() byte   { return byte(e >> 8) }

// An assignment is the memory for the codewords of one tree.
type assignment [model.MaxSymbols + codewords.Slack]codewords.Word

// assign returns the codewords of tree k of a valid code, shortest first.
func (a *assignment) assign(m *model.Code, k int) []codewords.Word {
	all := a[:len(m.Symbols)]
	codewords.Assign(all, m, k)
	return all
}

// wordFor returns the word that writes a codeword. With two trees, its degree is the next tree.
func wordFor(cw codewords.Word) word { return wordOf(cw.Bits(), cw.Length(), cw.Degree()) }

// setWords prepares c to encode with a valid code.
func (c *code) setWords(m *model.Code, escape int) {
	c.trees = len(m.Trees)
	if c.words == nil {
		c.words = new([maxTrees][model.MaxSymbols]word)
	}
	var assigned assignment
	for k := range m.Trees {
		words := &c.words[k]
		var escapeWord word
		all := assigned.assign(m, k)
		for _, cw := range all {
			if int(cw.Symbol()) == escape {
				escapeWord = wordFor(cw)
			}
		}
		for symbol := range words {
			words[symbol] = escapeWord.then(wordOf(uint(symbol), escapedBits, 0))
		}
		for _, cw := range all {
			if int(cw.Symbol()) != escape {
				words[cw.Symbol()] = wordFor(cw)
			}
		}
	}
	if len(m.Trees) == 1 {
		for symbol, w := range &c.words[0] {
			c.words[1][symbol] = wordOf(0, 0, 1).then(w)
		}
	}
}

// setTable prepares c to decode with a valid code.
func (c *code) setTable(m *model.Code, escape int) {
	longest := uint(m.MaxLength())
	c.trees, c.mask = len(m.Trees), 1<<longest-1
	c.table = buffer.Resize(c.table, len(m.Trees)<<longest)
	var assigned assignment
	for k := range m.Trees {
		// Each level doubles the table of the level above and writes its own codewords over
		// the copies, so every index ends with its longest match.
		table, left := c.table[k<<longest:], assigned.assign(m, k)
		table[0] = isNone
		for level := range longest + 1 {
			if level > 0 {
				copy(table[1<<(level-1):], table[:1<<(level-1)])
			}
			for ; len(left) > 0 && left[0].Length() == level; left = left[1:] {
				cw, role := left[0], entry(0)
				if int(cw.Symbol()) == escape {
					role = isEscape
				}
				table[cw.Bits()] = entry(cw.Symbol())<<8 | role | entry(cw.Degree())*isMaster | entry(level)
			}
		}
	}
}
