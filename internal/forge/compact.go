package forge

import (
	"sync"

	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// A SymbolCode is a group's code for one kind of symbol.
type SymbolCode struct {
	*model.Code
	escape int
}

var startingCodes = sync.OnceValue(func() [4]SymbolCode {
	distances := leavesOf(reference.Lengths("0 " + reference.StartingDistances)[0])
	return [4]SymbolCode{FixedChoice(2).code, FixedChoice(5).code, FixedChoice(8).code, {distances, 86}}
})

// A CodeChange is the choice for one kind of symbol. The zero value keeps the code.
type CodeChange struct {
	choice int
	code   SymbolCode
}

func FixedChoice(number int) CodeChange {
	if number >= 12 {
		return CodeChange{4 + number%4, SymbolCode{FixedCodes()[number], 45}}
	}
	return CodeChange{4 + number%4, SymbolCode{FixedCodes()[number], reference.NoEscape}}
}

// NewCode ignores the escape if the code has every byte value.
func NewCode(code *model.Code, escape byte) CodeChange {
	if len(code.Symbols) == 256 {
		return CodeChange{len(code.Trees), SymbolCode{code, reference.NoEscape}}
	}
	return CodeChange{len(code.Trees), SymbolCode{code, int(escape)}}
}

type CodeChanges [4]CodeChange

// Apply changes the codes, and returns the bytes that say so.
func (changes *CodeChanges) Apply(codes *[4]SymbolCode) []byte {
	number, newCodes := 1, []byte(nil)
	for kind, c := range changes {
		number += c.choice << (4 + 3*kind)
		if c.choice != 0 {
			codes[kind] = c.code
		}
		if c.choice == 1 || c.choice == 2 {
			newCodes = append(newCodes, treeHeader(c.code.Code)...)
			if c.code.escape != reference.NoEscape {
				newCodes = append(newCodes, byte(c.code.escape))
			}
		}
	}
	return Join(LE(uint64(number), 2), newCodes)
}

// An Item of a compact stream is a symbol of some kind, or else extra bits.
type Item struct {
	Kind    int
	Symbol  byte
	Escaped bool   // it follows the escape, though it may have a codeword
	Extra   string // if not empty, the other fields are unused
}

func SymbolsOf(kind int, symbols ...byte) (items []Item) {
	for _, symbol := range symbols {
		items = append(items, Item{Kind: kind, Symbol: symbol})
	}
	return items
}

// ItemsOf writes the sequences, and then the literals that they leave.
func (r *RecentDistances) ItemsOf(literals []byte, choose func(n int) int, sequences ...Sequence) (items []Item) {
	startSequence := func(count, length int) {
		var m MatchParts
		token := m.field(count, 7)<<5 | m.field(length-3, 31)
		items = append(items, SymbolsOf(reference.Tokens, token)...)
		items = append(items, SymbolsOf(reference.Excesses, m.Lengths...)...)
		items = append(items, SymbolsOf(reference.Literals, literals[:count]...)...)
		literals = literals[count:]
	}
	for _, q := range sequences {
		startSequence(q.Count, q.Length)
		code := r.codeOf(q.Distance, choose)
		items = append(items, SymbolsOf(reference.Distances, code.Symbol)...)
		if code.extra != "" {
			items = append(items, Item{Extra: code.extra})
		}
	}
	if len(literals) >= 3 {
		startSequence(len(literals), 3)
	}
	return append(items, SymbolsOf(reference.Literals, literals...)...)
}

// StreamOf returns the bits of the items.
func StreamOf(codes [4]SymbolCode, items []Item) string {
	var (
		books [4]*model.Codebook
		bits  []byte
		tree  int
	)
	for kind, code := range codes {
		books[kind] = must(code.Codebook())
	}
	// plain writes bits that are in no tree, after the bit that settles tree 1.
	plain := func(field string) { bits, tree = append(bits, "1"[:tree]+field...), 0 }
	for _, it := range items {
		if it.Extra != "" {
			plain(it.Extra)
			continue
		}
		code := codes[it.Kind]
		if len(code.Trees) == 1 {
			plain("")
		}
		word, has := books[it.Kind].Codeword(tree, it.Symbol)
		escaped := code.escape != reference.NoEscape && (!has || it.Escaped || int(it.Symbol) == code.escape)
		if escaped {
			word, _ = books[it.Kind].Codeword(tree, byte(code.escape))
		}
		bits, tree = append(bits, word.Bits...), word.Degree
		if escaped {
			plain(BitsField(int(it.Symbol), 8))
		}
	}
	plain("")
	return string(bits)
}

// WithItems returns the group with a further compact block, which is meant to give data.
// If changes is nil, the block has no code changes.
func (g Group) WithItems(changes *CodeChanges, items []Item, data []byte) Group {
	content, passedOver := []byte{reference.MethodCompact}, "0"
	if changes != nil {
		content, passedOver = append(content, changes.Apply(&g.Codes)...), ""
	}
	return g.With(Piece{append(content, Packed(passedOver+StreamOf(g.Codes, items))...), data})
}

// WithCompact is withItems for sequences whose distances are written in the shortest way.
func (g Group) WithCompact(changes *CodeChanges, literals string, sequences ...Sequence) Group {
	items := g.Recent.ItemsOf([]byte(literals), FirstWay, sequences...)
	return g.WithItems(changes, items, Expanded(g.History, []byte(literals), sequences))
}
