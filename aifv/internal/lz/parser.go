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
	// Hasty makes it take the first match that it finds, and not the best of several.
	Hasty bool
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

// A Match says that the bytes of a group from Start to End equal those Distance before them.
type Match struct{ Start, End, Distance uint32 }

// maxFinds is more than the repeats and the depths of an Effort's chains together.
const maxFinds = 128

// A Parser finds the matches in a group, piece by piece. Its results never depend on what it
// did before the latest Reset.
type Parser struct {
	effort *Effort
	greedy greedy

	chains  chains
	finds   [maxFinds]find
	matches []Match // that the lazy or the optimal parser has found
	start   int     // of their piece

	first  Arrays
	prices *prices
	nodes  []node
	path   []Match
}

// Reset starts a group that is expected to hold about size bytes. It may come to hold any
// number up to 16 MiB.
func (p *Parser) Reset(e *Effort, size int) {
	p.effort = e
	for e.First != nil {
		e = e.First
	}
	p.greedy.reset(e, size)
}

// Parse appends the matches of the piece group[start:], which may reach back to group[0].
// Pieces come in ascending order, and may leave gaps. far has long repeats in the piece,
// ascending and apart, which are used where the parser has nothing better. entropy is that of
// the piece's bytes, in quarter bits each.
func (p *Parser) Parse(matches []Match, group []byte, start int, far []Match, entropy int) []Match {
	// The bytes that no match covers are the less predictable ones. Their cost follows
	// the whole input's only about half way from five bits.
	literalCost := (entropy + 20) / 2
	first := len(matches)
	return overlay(p.parse(matches, group, start, p.effort, literalCost), first, far, literalCost)
}

func (p *Parser) parse(matches []Match, group []byte, start int, e *Effort, literalCost int) []Match {
	switch {
	case e.First != nil:
		first := p.parse(matches, group, start, e.First, literalCost)
		Pack(&p.first, group, start, first[len(matches):], FirstRecent)
		if p.prices == nil {
			p.prices = new(prices)
		}
		p.prices.learn(&p.first)
		p.matches, p.start = first[:len(matches)], start
		p.parseOptimal(group[start:], e)
	case e.Chains[0].Hashed > 0:
		p.matches, p.start = matches, start
		p.parseLazy(group[start:], e, literalCost-e.Reluctance)
	default:
		return p.greedy.parse(matches, group, start, literalCost)
	}
	matches, p.matches, p.chains.src = p.matches, nil, nil
	return matches
}

// add takes a match of at least minMatch bytes, at positions in the piece.
func (p *Parser) add(start, end, distance int) {
	p.matches = append(p.matches, Match{uint32(p.start + start), uint32(p.start + end), uint32(distance)})
}

// tableBits returns the logarithm of a table's size for about n entries.
func tableBits(n, most int) int { return min(bits.Len(uint(max(n, 64)-1)), most) }

// cleared sets table to n zeros, reusing its memory, and returns it.
func cleared[T uint32 | uint64](table *[]T, n int) []T {
	*table = buffer.Resize(*table, n)
	clear(*table)
	return *table
}
