package compact

import (
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
	"github.com/aifvzip/aifvzip/model"
)

// A census counts the symbols of one kind. It lists those that occur, so that the work on a
// short message is in proportion to the message.
type census struct {
	counts   [model.MaxSymbols]uint32
	present  [model.MaxSymbols + 1]byte
	distinct int
	// total is the sum of the counts. runs is at least the number of times that another kind of
	// symbol came next.
	total, runs int64
}

func (c *census) reset() {
	for _, symbol := range c.symbols() {
		c.counts[symbol] = 0
	}
	c.distinct, c.total, c.runs = 0, 0, 0
}

func (c *census) symbols() []byte { return c.present[:c.distinct] }

// add counts symbols that come in at most the given number of runs.
func (c *census) add(symbols []byte, runs int) {
	distinct := c.distinct
	for _, symbol := range symbols {
		count := c.counts[symbol]
		c.present[distinct], c.counts[symbol] = symbol, count+1
		// Every symbol is written after the list, but the list grows only if its count was 0. That
		// takes no branch, and is why present has one more byte than there are symbols.
		distinct += int((count - 1) >> 31)
	}
	c.distinct = distinct
	c.total += int64(len(symbols))
	c.runs += int64(min(runs, len(symbols)))
}

// halve makes the symbols so far count half as much as those to come.
func (c *census) halve() {
	symbols, total := c.symbols(), c.total
	c.distinct, c.total = 0, 0
	for _, symbol := range symbols {
		c.counts[symbol] /= 2
		if c.counts[symbol] > 0 {
			c.present[c.distinct] = symbol
			c.distinct++
			c.total += int64(c.counts[symbol])
		}
	}
	c.runs = c.runs * c.total / total
}

// bound returns the fewest bits in which a code could write the symbols, if it leaves those that
// occur once to its escape. It also returns how many other symbols there are.
func (c *census) bound() (bits int64, repeated int) {
	term := func(count int64) int64 { return count * fixedpoint.Log2(uint64(count)) }
	sum := term(c.total)
	for _, symbol := range c.symbols() {
		if count := c.counts[symbol]; count > 1 {
			sum, repeated = sum-term(int64(count)), repeated+1
		}
	}
	escaped := int64(c.distinct - repeated)
	return (sum-term(escaped))>>fixedpoint.Bits + escaped*escapedBits, repeated
}

// bits returns the bits that the symbols take in a code: exactly for one tree, and for two as
// expected if the symbols come in random order.
func (c *census) bits(code *code) int64 {
	inFirst, firstMasters := c.weigh(&code.words[0])
	if code.trees == 1 {
		return inFirst
	}
	inSecond, secondMasters := c.weigh(&code.words[1])
	// A master sends the next symbol of its run to tree 1. At the end of a run it costs a bit.
	const one = 1 << 16
	goesOn := one * (c.total - c.runs) / c.total
	second := one * goesOn * firstMasters / max(one*c.total+goesOn*(firstMasters-secondMasters), 1)
	masters := firstMasters + second*(secondMasters-firstMasters)/one
	return inFirst + second*(inSecond-inFirst)/one + masters*(one-goesOn)/one
}

// weigh returns the bits that the symbols take in one tree, and how many of them are masters.
func (c *census) weigh(words *[model.MaxSymbols]word) (bits, masters int64) {
	for _, symbol := range c.symbols() {
		count, w := int64(c.counts[symbol]), words[symbol]
		bits, masters = bits+count*int64(w.length()), masters+count*int64(w.nextTree())
	}
	return bits, masters
}
