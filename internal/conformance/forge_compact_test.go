package conformance

// Compact contents, put together symbol by symbol.

import (
	"sync"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// A symbolCode is a group's code for one kind of symbol.
type symbolCode struct {
	*model.Code
	escape int
}

var startingCodes = sync.OnceValue(func() [4]symbolCode {
	distances := leavesOf(reference.Lengths("0 " + reference.StartingDistances)[0])
	return [4]symbolCode{fixedChoice(2).code, fixedChoice(5).code, fixedChoice(8).code, {distances, 86}}
})

// A codeChange is the choice for one kind of symbol. The zero value keeps the code.
type codeChange struct {
	choice int
	code   symbolCode
}

func fixedChoice(number int) codeChange {
	if number >= 12 {
		return codeChange{4 + number%4, symbolCode{fixedCodes()[number], 45}}
	}
	return codeChange{4 + number%4, symbolCode{fixedCodes()[number], reference.NoEscape}}
}

// newCode ignores the escape if the code has every byte value.
func newCode(code *model.Code, escape byte) codeChange {
	if len(code.Symbols) == 256 {
		return codeChange{len(code.Trees), symbolCode{code, reference.NoEscape}}
	}
	return codeChange{len(code.Trees), symbolCode{code, int(escape)}}
}

type codeChanges [4]codeChange

// apply changes the codes, and returns the bytes that say so.
func (changes *codeChanges) apply(codes *[4]symbolCode) []byte {
	number, newCodes := 1, []byte(nil)
	for kind, c := range changes {
		number += c.choice << (4 + 3*kind)
		if c.choice != 0 {
			codes[kind] = c.code
		}
		if c.choice == 1 || c.choice == 2 {
			// With a Size of 0, a wide header is two bytes and the tree header.
			newCodes = append(newCodes, (&format.Content{Method: format.Wide, Code: c.code.Code, Streams: 2}).Append(nil)[2:]...)
			if c.code.escape != reference.NoEscape {
				newCodes = append(newCodes, byte(c.code.escape))
			}
		}
	}
	return join(le(uint64(number), 2), newCodes)
}

// An item of a compact stream is a symbol of some kind, or else extra bits.
type item struct {
	kind    int
	symbol  byte
	escaped bool   // it follows the escape, though it may have a codeword
	extra   string // if not empty, the other fields are unused
}

func symbolsOf(kind int, symbols ...byte) (items []item) {
	for _, symbol := range symbols {
		items = append(items, item{kind: kind, symbol: symbol})
	}
	return items
}

// itemsOf writes the sequences, and then the literals that they leave.
func (r *recentDistances) itemsOf(literals []byte, choose func(n int) int, sequences ...sequence) (items []item) {
	startSequence := func(count, length int) {
		var m matchParts
		token := m.field(count, 7)<<5 | m.field(length-3, 31)
		items = append(items, symbolsOf(reference.Tokens, token)...)
		items = append(items, symbolsOf(reference.Excesses, m.lengths...)...)
		items = append(items, symbolsOf(reference.Literals, literals[:count]...)...)
		literals = literals[count:]
	}
	for _, q := range sequences {
		startSequence(q.count, q.length)
		code := r.codeOf(q.distance, choose)
		if items = append(items, symbolsOf(reference.Distances, code.symbol)...); code.extra != "" {
			items = append(items, item{extra: code.extra})
		}
	}
	if len(literals) >= 3 {
		startSequence(len(literals), 3)
	}
	return append(items, symbolsOf(reference.Literals, literals...)...)
}

// streamOf returns the bits of the items.
func streamOf(codes [4]symbolCode, items []item) string {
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
		if it.extra != "" {
			plain(it.extra)
			continue
		}
		code := codes[it.kind]
		if len(code.Trees) == 1 {
			plain("")
		}
		word, has := books[it.kind].Codeword(tree, it.symbol)
		escaped := code.escape != reference.NoEscape && (!has || it.escaped || int(it.symbol) == code.escape)
		if escaped {
			word, _ = books[it.kind].Codeword(tree, byte(code.escape))
		}
		if bits, tree = append(bits, word.Bits...), word.Degree; escaped {
			plain(bitsField(int(it.symbol), 8))
		}
	}
	plain("")
	return string(bits)
}

// withItems returns the group with a further compact block, which is meant to give data.
// If changes is nil, the block has no code changes.
func (g group) withItems(changes *codeChanges, items []item, data []byte) group {
	content, passedOver := []byte{reference.MethodCompact}, "0"
	if changes != nil {
		content, passedOver = append(content, changes.apply(&g.codes)...), ""
	}
	return g.with(piece{append(content, packed(passedOver+streamOf(g.codes, items))...), data})
}

// withCompact is withItems for sequences whose distances are written in the shortest way.
func (g group) withCompact(changes *codeChanges, literals string, sequences ...sequence) group {
	items := g.recent.itemsOf([]byte(literals), firstWay, sequences...)
	return g.withItems(changes, items, expanded(g.history, []byte(literals), sequences))
}
