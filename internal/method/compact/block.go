package compact

import "github.com/aifvzip/aifvzip/internal/lz"

// A Block is what a compact content is to stand for.
type Block struct {
	arrays *lz.Arrays
	// The arrays stand for size bytes, of which the last trailing come after the last match.
	size, trailing int

	// More says that the group may go on, so that a code may repay its header later.
	More bool
	// Trees is the most trees that a new code may have.
	Trees int
}

// NewBlock returns the block of a group's bytes from start to end. The arrays are those of its
// matches, of which there may be none.
func NewBlock(arrays *lz.Arrays, start, end int, matches []lz.Match) Block {
	b := Block{arrays: arrays, size: end - start, trailing: end - start}
	if len(matches) > 0 {
		b.trailing = end - int(matches[len(matches)-1].End)
	}
	return b
}

// withLastToken calls f while the arrays also have the token, if any, of the trailing literals.
func (b *Block) withLastToken(f func()) {
	a := b.arrays
	tokenCount, lengthCount := len(a.Tokens), len(a.Lengths)
	if b.trailing >= lz.MinMatch {
		a.AppendLiteralToken(b.trailing)
	}
	f()
	a.Tokens, a.Lengths = a.Tokens[:tokenCount], a.Lengths[:lengthCount]
}

// symbols returns the symbols of a kind, and the most runs in which they come. A run is symbols
// of one kind that follow each other in the stream.
func (b *Block) symbols(k kind) (symbols []byte, runs int) {
	switch a := b.arrays; k {
	case literals:
		return a.Literals, len(a.Tokens)
	case tokens:
		return a.Tokens, len(a.Tokens)
	case lengths:
		return a.Lengths, len(a.Lengths)
	default:
		return a.Distances, len(a.Distances)
	}
}
