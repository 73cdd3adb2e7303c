package lz

import "github.com/aifvzip/aifvzip/internal/fixedpoint"

// A price is in 32nds of a bit.
type price = int32

const bitPrice = 32

// prices has what each symbol would cost in codes made for the latest sequences.
type prices struct {
	literals, tokens, lengths, distances alphabet
	// A token is paid for in two steps, so that paths can be compared before their next match is
	// known: runs has the price of its top field, and the rest is paid with the match.
	runs   [literalEscape + 1]price
	family int // of distance symbols for multiples, or 0
}

// An alphabet follows how often the symbols of one array occur.
type alphabet struct {
	prices  [256]price
	weights [256]uint32
	total   uint32 // of the weights
	priced  uint32 // what the total was when the prices were set
}

const (
	// A symbol adds symbolWeight, which leaves room for the fractions of those that have faded.
	// A whole group of symbols still fits in 32 bits.
	symbolWeight = 64
	// Every symbol is priced as if it had this much more, so that a parse can take up new ones.
	priorWeight = symbolWeight / 2
	// minPrice is about the least that an AIFV code spends on a symbol.
	minPrice = bitPrice / 8

	// The weights fade to a total of this many symbols. The sequences change their habits faster
	// than the literals do, and fewer of their symbols are common.
	literalMemory  = 8192
	sequenceMemory = 1024
)

func (p *prices) learn(a *Arrays) {
	p.literals.learn(a.Literals, literalMemory)
	p.lengths.learn(a.Lengths, sequenceMemory)
	learnt := p.tokens.learn(a.Tokens, sequenceMemory)
	if learnt {
		for run := range p.runs {
			p.runs[run] = p.tokens.priceOf(p.tokens.weights[run<<matchBits:][:matchEscape+1]...)
		}
	}
	d := &p.distances
	learnt = d.learn(a.Distances, sequenceMemory)
	if learnt {
		p.family = 0
		for family, most := 1, sum(d.weights[repeats:])/4; family < families; family++ {
			if weight := sum(d.weights[repeats+family*buckets:][:buckets]); weight > most {
				p.family, most = family, weight
			}
		}
	}
}

// learn counts an array, and reports whether it set the prices anew. It does so at first, and then
// once a sixteenth of the weight is new, so that a short array takes little time.
func (a *alphabet) learn(array []byte, memory int) bool {
	for _, symbol := range array {
		a.weights[symbol] += symbolWeight
	}
	a.total += symbolWeight * uint32(len(array))
	if a.prices[0] > 0 && a.total-a.priced <= a.priced/16 {
		return false
	}
	if most := uint64(memory) * symbolWeight; uint64(a.total) > most {
		kept := most << 32 / uint64(a.total)
		for symbol, weight := range a.weights {
			a.weights[symbol] = uint32(uint64(weight) * kept >> 32)
		}
		a.total = sum(a.weights[:])
	}
	for symbol, weight := range a.weights {
		a.prices[symbol] = a.priceOf(weight)
	}
	a.priced = a.total
	return true
}

// priceOf returns the price of saying that a symbol is one of those with the given weights.
func (a *alphabet) priceOf(weights ...uint32) price {
	all, these := uint64(a.total)+256*priorWeight, uint64(sum(weights))+uint64(len(weights)*priorWeight)
	return max(price((fixedpoint.Log2(all)-fixedpoint.Log2(these))*bitPrice>>fixedpoint.Bits), minPrice)
}

func sum(weights []uint32) (total uint32) {
	for _, weight := range weights {
		total += weight
	}
	return total
}

// excess returns the price of what Lengths holds for a field, which is nothing if that is negative.
func (p *prices) excess(n int) price {
	switch {
	case n < 0:
		return 0
	case n < LongExcess:
		return p.lengths.prices[n]
	}
	return p.lengths.prices[LongExcess] + 8*bitPrice // and a varint, most often of one byte
}

// run returns the price of saying that a sequence has n literals.
func (p *prices) run(n int) price { return p.runs[min(n, literalEscape)] + p.excess(n-literalEscape) }

// distance returns the price of a distance that is not a recent one.
func (p *prices) distance(distance uint32) price {
	offset := 0
	if shift := familyShifts[p.family]; distance&(1<<shift-1) == 0 {
		offset, distance = p.family*buckets, distance>>shift
	}
	symbol, width := symbolOf(distance)
	return p.distances.prices[offset+int(symbol)] + price(width)*bitPrice
}
