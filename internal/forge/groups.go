package forge

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// A Group is blocks under construction. It works out their data and keeps the state that
// passes between them by itself, as a check on the reference.
type Group struct {
	lone     bool
	unplaced bool // its mark leaves out the position
	Pieces   []Piece
	History  []byte
	Recent   RecentDistances
	Codes    [4]SymbolCode
}

// GroupOf starts a group with a first block. The pieces must not use the group's state.
func GroupOf(pieces ...Piece) Group {
	return Group{Recent: FirstDistances, Codes: startingCodes()}.With(pieces...)
}

func LoneBlock(pieces ...Piece) Group {
	g := GroupOf(pieces...)
	g.lone = true
	return g
}

// Unplaced returns the group with a mark that leaves out its position.
func (g Group) Unplaced() Group {
	g.unplaced = true
	return g
}

// Pretending returns a group that is forged as if it had the bytes before its history.
func Pretending(before []byte, g Group) Group {
	g.History = Join(before, g.History)
	return g
}

// With returns the group with a further block for each piece.
func (g Group) With(pieces ...Piece) Group {
	g.Pieces, g.History = slices.Concat(g.Pieces, pieces), Join(g.History, DataOf(pieces...))
	return g
}

// WithMatches returns the group with a further block of group matches. It takes the zero
// piece for no literals.
func (g Group) WithMatches(literals Piece, pack Packer, choose func(n int) int, sequences ...Sequence) Group {
	content := g.Recent.partsOf(choose, sequences...).Content(literals, pack)
	return g.With(Piece{With(content, 0, reference.MethodGroupMatches), Expanded(g.History, literals.Data, sequences)})
}

func (g Group) Last() Piece { return g.Pieces[len(g.Pieces)-1] }

// WithLastContent returns the group with another content in its last block.
func (g Group) WithLastContent(content []byte) Group {
	g.Pieces = append(slices.Clone(g.Pieces[:len(g.Pieces)-1]), Piece{content, g.Last().Data})
	return g
}
