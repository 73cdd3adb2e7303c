package compact

import (
	"math"
	"sync"

	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// fixedChoices is how many fixed codes each kind has.
const fixedChoices = 4

// A sharedCode is prepared when first needed. It is prepared separately for encoding and for
// decoding, since a program may do only one of them.
type sharedCode struct{ forEncoding, forDecoding func() *code }

// share takes a function that returns a valid code of one tree. If that lacks any byte value,
// its last symbol is its escape.
func share(list func() *model.Code) sharedCode {
	prepare := func(set func(*code, *model.Code, int)) func() *code {
		return sync.OnceValue(func() *code {
			c, m, escape := new(code), list(), noEscape
			if len(m.Symbols) < model.MaxSymbols {
				escape = len(m.Symbols) - 1
			}
			set(c, m, escape)
			return c
		})
	}
	return sharedCode{prepare((*code).setWords), prepare((*code).setTable)}
}

var fixedCodes = func() (codes [kinds][fixedChoices]sharedCode) {
	for number := range coded.FixedCode(kinds * fixedChoices) {
		codes[number/fixedChoices][number%fixedChoices] = share(number.Code)
	}
	return codes
}()

// fixedLengths has, for each kind and symbol, its lengths in the four fixed codes in 16 bits each.
// One sum then measures a census in them all, if its total is at most maxFixedTotal.
var fixedLengths = sync.OnceValue(func() *[kinds][model.MaxSymbols]uint64 {
	lengths := new([kinds][model.MaxSymbols]uint64)
	for k := range kinds {
		for i, shared := range fixedCodes[k] {
			for symbol, w := range &shared.forEncoding().words[0] {
				lengths[k][symbol] |= uint64(w.length()) << (16 * i)
			}
		}
	}
	return lengths
})

const maxFixedTotal = math.MaxUint16 / (stream.MaxLength + escapedBits)

// bestFixed returns which fixed code of a kind suits a census best, and the bits that it takes.
func bestFixed(k kind, c *census) (best int, bits int64) {
	var sums uint64
	lengths := &fixedLengths()[k]
	for _, symbol := range c.symbols() {
		sums += uint64(c.counts[symbol]) * lengths[symbol]
	}
	for i := range fixedChoices {
		if sum := int64(uint16(sums >> (16 * i))); i == 0 || sum < bits {
			best, bits = i, sum
		}
	}
	return best, bits
}

// startingCodes are those of a group that has no dictionary.
var startingCodes = [kinds]sharedCode{
	literals: fixedCodes[literals][2], tokens: fixedCodes[tokens][1], lengths: fixedCodes[lengths][0],
	distances: share(startingDistances),
}

// startingDistanceLengths has a codeword length for each symbol from 0 up. Unlike the fixed
// codes, it has the distances of a long history or a dictionary.
const startingDistanceLengths = "455899999999996666666666666666666666666666666666666666666666667777777799999999999999997"

func startingDistances() *model.Code {
	m := &model.Code{Trees: make([]model.Tree, 1)}
	for symbol, digit := range []byte(startingDistanceLengths) {
		m.Symbols = append(m.Symbols, byte(symbol))
		m.Trees[0] = append(m.Trees[0], model.Node{Length: uint16(digit - '0')})
	}
	return m
}
