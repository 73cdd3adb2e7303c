package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// A Codeword is the place of one symbol in one tree, spelled out.
type Codeword struct {
	// Bits is the path from the root in the characters 0 and 1. It may be empty.
	Bits string
	// Degree is as in Node: 0 for a leaf, and the number of the next tree.
	Degree int
}

// A Codebook is a code with explicit codewords of any length. It encodes and
// decodes bit by bit, as the paper does, which suits study and tests; package
// stream is the fast way. It is safe for concurrent use.
type Codebook struct {
	symbols []byte
	words   [][]Codeword // by tree, in the order of symbols
}

// NewCodebook returns the code whose tree k gives each symbol the codeword in
// trees[k]. If they are not the trees of an AIFV-m code as the paper defines
// them, the error wraps ErrInvalidCode and names the tree, the symbol and the
// rule.
func NewCodebook(trees ...map[byte]Codeword) (*Codebook, error) {
	m := len(trees)
	if m < 1 || m > MaxTrees {
		return nil, fmt.Errorf("%w: %d trees, want 1 to %d", ErrInvalidCode, m, MaxTrees)
	}
	b := &Codebook{symbols: slices.Sorted(maps.Keys(trees[0])), words: make([][]Codeword, m)}
	if len(b.symbols) == 0 {
		return nil, fmt.Errorf("%w: no symbols", ErrInvalidCode)
	}
	for k, tree := range trees {
		if !slices.Equal(b.symbols, slices.Sorted(maps.Keys(tree))) {
			return nil, fmt.Errorf("%w: T%d and T0 differ in their symbols; every tree must hold the whole alphabet", ErrInvalidCode, k)
		}
		for _, symbol := range b.symbols {
			b.words[k] = append(b.words[k], tree[symbol])
		}
		if err := b.checkTree(k); err != nil {
			return nil, fmt.Errorf("%w: T%d: %w", ErrInvalidCode, k, err)
		}
	}
	return b, nil
}

// Codebook returns the code with its canonical codewords. Any valid Code has
// them, even one with a master or slave node that has no symbol below it, which
// the paper's definitions, and so NewCodebook, leave out.
func (c *Code) Codebook() (*Codebook, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	b := &Codebook{symbols: slices.Clone(c.Symbols)}
	for k, tree := range c.Trees {
		b.words = append(b.words, tree.canonicalCodewords(k))
	}
	return b, nil
}

// Code returns the lengths and degrees of the codewords. The canonical
// codewords of the result may differ from b's, and compress just as well.
func (b *Codebook) Code() *Code {
	if b == nil {
		return new(Code)
	}
	c := &Code{Symbols: slices.Clone(b.symbols)}
	for _, words := range b.words {
		tree := make(Tree, len(words))
		for i, word := range words {
			tree[i] = Node{Length: uint16(len(word.Bits)), Degree: uint8(word.Degree)}
		}
		c.Trees = append(c.Trees, tree)
	}
	return c
}

// Codeword returns a symbol's codeword in a tree, and whether the code has both.
func (b *Codebook) Codeword(tree int, symbol byte) (Codeword, bool) {
	if b == nil {
		return Codeword{}, false
	}
	i, ok := slices.BinarySearch(b.symbols, symbol)
	if !ok || tree < 0 || tree >= len(b.words) {
		return Codeword{}, false
	}
	return b.words[tree][i], true
}

// Encode returns the codewords of message, as the characters 0 and 1. The first
// comes from T0, and each one's degree names the tree of the next. It fails if
// the code lacks a symbol.
func (b *Codebook) Encode(message []byte) (string, error) {
	var bits strings.Builder
	tree := 0
	for offset, symbol := range message {
		word, ok := b.Codeword(tree, symbol)
		if !ok {
			return "", fmt.Errorf("model: symbol %s at offset %d is not in the code", quoteSymbol(symbol), offset)
		}
		bits.WriteString(word.Bits)
		tree = word.Degree
	}
	return bits.String(), nil
}

// Decode returns the message of n symbols that Encode turns into bits, or an
// error if there is none. Each symbol is the one with the longest codeword that
// the remaining bits start with. The count is needed because the last symbols
// may take no bits.
func (b *Codebook) Decode(bits string, n int) ([]byte, error) {
	if n < 0 {
		return nil, fmt.Errorf("model: symbol count %d is negative", n)
	}
	if b == nil || len(b.words) == 0 {
		return nil, fmt.Errorf("%w: no symbols", ErrInvalidCode)
	}
	message := make([]byte, 0, min(n, len(bits)))
	tree, offset := 0, 0
	for len(message) < n {
		words, found := b.words[tree], -1
		for i, word := range words {
			if strings.HasPrefix(bits[offset:], word.Bits) && (found < 0 || len(word.Bits) > len(words[found].Bits)) {
				found = i
			}
		}
		if found < 0 {
			return nil, fmt.Errorf("model: no codeword of T%d starts at bit %d, after %d of %d symbols", tree, offset, len(message), n)
		}
		message = append(message, b.symbols[found])
		tree, offset = words[found].Degree, offset+len(words[found].Bits)
	}
	if offset < len(bits) {
		return nil, fmt.Errorf("model: %d symbols end at bit %d of %d", n, offset, len(bits))
	}
	return message, nil
}

// checkTree checks tree k against the paper's definitions.
func (b *Codebook) checkTree(k int) error {
	words := b.words[k]
	name := func(i int) string { return fmt.Sprintf("%s at %q", quoteSymbol(b.symbols[i]), words[i].Bits) }
	for i, word := range words {
		switch {
		case len(word.Bits) > math.MaxUint16:
			return fmt.Errorf("%s has a codeword of %d bits, and the most is %d", quoteSymbol(b.symbols[i]), len(word.Bits), math.MaxUint16)
		case strings.Trim(word.Bits, "01") != "":
			return fmt.Errorf("%s: a codeword must be made of 0 and 1", name(i))
		case word.Degree < 0 || word.Degree >= len(b.words):
			return fmt.Errorf("%s has degree %d; a degree must be from 0 to m-1, which is %d", name(i), word.Degree, len(b.words)-1)
		}
	}

	for i, word := range words {
		hole := word.Bits + strings.Repeat("0", word.Degree+1)
		hasChild, holeIsSlave0 := false, true
		for j, other := range words {
			switch {
			case j == i || !strings.HasPrefix(other.Bits, word.Bits):
				continue
			case other.Bits == word.Bits:
				return fmt.Errorf("%s and %s: two symbols cannot share a node", name(i), name(j))
			case word.Degree == 0:
				return fmt.Errorf("%s is below %s; a leaf has no children", name(j), name(i))
			case !strings.HasPrefix(other.Bits, hole):
				return fmt.Errorf("%s is below %s; below a master of degree %d the tree goes on only after %d zeros", name(j), name(i), word.Degree, word.Degree+1)
			}
			hasChild, holeIsSlave0 = true, holeIsSlave0 && strings.HasPrefix(other.Bits, hole+"0")
		}
		switch {
		case word.Degree > 0 && !hasChild:
			return fmt.Errorf("%s has degree %d and nothing below it; a master must be an internal node", name(i), word.Degree)
		case word.Degree > 0 && holeIsSlave0:
			return fmt.Errorf("%s has more slave-0 nodes below it than its degree, %d; a master has exactly that many", name(i), word.Degree)
		}
	}

	if k == 0 {
		return nil
	}
	slave, hasChild := strings.Repeat("0", k), false
	for i, word := range words {
		if strings.HasPrefix(word.Bits, slave+"1") {
			hasChild = true
		} else if strings.HasPrefix(word.Bits, slave) {
			return fmt.Errorf("%s: the node at %q must be a slave-1 node, with no symbol and no 0 child", name(i), slave)
		}
	}
	if !hasChild {
		return fmt.Errorf("no codeword starts with %q; the node at %q must exist and be a slave-1 node", slave+"1", slave)
	}
	return nil
}

// quoteSymbol returns a printable ASCII symbol in quotes, and any other in hex.
func quoteSymbol(symbol byte) string {
	if symbol < ' ' || symbol > '~' {
		return fmt.Sprintf("0x%02x", symbol)
	}
	return fmt.Sprintf("%q", symbol)
}
