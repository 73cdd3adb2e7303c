package lz

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// An Effort says which parser to use, and how hard it searches. With Chains it is the lazy
// parser, with First too the optimal one, and with neither the greedy one.
type Effort struct {
	// TableBits bounds the greedy parser's hash tables, which are smaller for short inputs.
	TableBits int
	// Ways is how many candidates it takes from a second table, of long hashes: 0 to 2.
	Ways int
	// Inserted is how many of a match's first positions go in both tables, if more than six.
	Inserted int
	// Reluctance, in quarter bits, is taken off the cost of a literal. It gives fewer and
	// longer matches, which is faster.
	Reluctance int

	// Chains come shortest hash first.
	Chains [3]Chain
	// Enough is the length of a match that ends the search for a better.
	Enough int
	// LookAhead is how many positions after a match's start the lazy parser tries.
	LookAhead int

	// First is the parse from which the optimal parser takes its prices.
	First *Effort
}

// maxFinds is more than the repeats and the depths of an Effort's chains together.
const maxFinds = 128

// A Parser finds matches. Its zero value is ready, and its result never depends on
// earlier calls. Its tables grow with the input.
type Parser struct {
	packer packer
	greedy greedy
	padded []byte
	chains chains
	finds  [maxFinds]find

	prices *prices
	nodes  []node
	path   []match
}

// Parse sets out, reusing its memory, to arrays for src, which has at most 4 MiB.
// entropy is that of its bytes, in quarter bits each.
func (p *Parser) Parse(out *Arrays, src []byte, e *Effort, entropy int) {
	// The bytes that no match covers are the less predictable ones. Their cost follows
	// the whole input's only about half way from five bits.
	literalCost := (entropy+20)/2 - e.Reluctance
	switch {
	case e.First != nil:
		p.Parse(out, src, e.First, entropy)
		if p.prices == nil {
			p.prices = new(prices)
		}
		p.prices.learn(out)
		p.packer.reset(out, src)
		p.parseOptimal(src, e)
	case e.Chains[0].Hashed > 0:
		p.packer.reset(out, src)
		p.parseLazy(src, e, literalCost)
	default:
		p.packer.reset(out, src)
		p.parseGreedy(src, e, literalCost)
	}
	p.packer.finish()
	p.greedy.src, p.chains.src = nil, nil
}

// tableBits returns the logarithm of a table's size for about n entries.
func tableBits(n, most int) int { return min(bits.Len(uint(max(n, 64)-1)), most) }

// cleared sets table to n zeros, reusing its memory, and returns it.
func cleared[T uint32 | uint64](table *[]T, n int) []T {
	*table = buffer.Resize(*table, n)
	clear(*table)
	return *table
}
