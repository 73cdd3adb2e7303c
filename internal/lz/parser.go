package lz

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// An Effort says which parser to use, and how hard it searches. With Tables and First it uses the
// optimal parser, with Tables alone the lazy one, and with neither the greedy one.
type Effort struct {
	// TableBits bounds the greedy parser's hash tables, which are smaller for short inputs.
	TableBits int
	// In a group of over HastyAbove bytes, unless that is 0, the greedy parser takes the first match that it
	// finds, and not the best of several.
	HastyAbove int
	// Reluctance, in quarter bits, is taken off the cost of a literal. It gives fewer and
	// longer matches, which is faster.
	Reluctance int

	// Tables are those of the lazy and the optimal parser, the shortest hash first.
	Tables []Table
	// First is the parse from which the optimal parser takes its first prices. It has Tables too.
	First *Effort
	// Arrivals is how many ways to each position the optimal parser keeps, from 1 to 4.
	Arrivals int
	// Inside is how far before the end of a match the optimal parser starts to search for the next.
	Inside int
}

// A Match says that the bytes of a group from Start to End equal those Distance before them.
type Match struct{ Start, End, Distance uint32 }

// A Parser finds the matches in a group, piece by piece. Its results never depend on what it
// did before the latest Reset.
type Parser struct {
	effort   *Effort
	greedy   greedy
	thorough *thorough // made when an Effort first needs it
}

// Reset starts a group that is expected to hold about size bytes. It may come to hold any
// number up to 16 MiB.
func (p *Parser) Reset(e *Effort, size int) {
	p.effort = e
	if e.Tables == nil {
		p.greedy.reset(e, size)
		return
	}
	if p.thorough == nil {
		p.thorough = new(thorough)
	}
	p.thorough.reset(e, size)
}

// Parse appends the matches of the piece group[start:], which may reach back to group[0].
// Pieces come in ascending order, and may leave gaps. far has long repeats in the piece,
// ascending and apart, which are used where the parser has nothing better. entropy is that of
// the piece's bytes, in quarter bits each.
func (p *Parser) Parse(matches []Match, group []byte, start int, far []Match, entropy int) []Match {
	if p.effort.Tables != nil {
		return p.thorough.parse(matches, group, start, far, entropy)
	}
	// The bytes that no match covers are the less predictable ones. So if the entropy is
	// below five bits (20 quarters), a literal is taken to cost half way between it and five bits.
	first, literalCost := len(matches), max((entropy+20)/2, entropy)
	return overlay(p.greedy.parse(matches, group, start, literalCost), first, far, literalCost)
}

// tableBits returns the logarithm of a table's size for about n entries.
func tableBits(n, most int) int { return min(bits.Len(uint(max(n, 64)-1)), most) }

// cleared sets table to n zeros, reusing its memory, and returns it.
func cleared[T uint32 | uint64](table *[]T, n int) []T {
	*table = buffer.Resize(*table, n)
	clear(*table)
	return *table
}
