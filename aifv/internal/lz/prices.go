package lz

import (
	"github.com/aifvzip/aifvzip/internal/fixedpoint"
	"github.com/aifvzip/aifvzip/model"
)

// A price is in 32nds of a bit.
type price = int32

const bitPrice = 32

// prices has what each symbol would cost in codes made for an earlier parse.
type prices struct {
	literals, lengths, distances [256]price
	// A token is paid for in two steps, so that paths can be compared before their next
	// match is known: runs for its top field, and tokens for the rest, given that field.
	runs   [literalEscape + 1]price
	tokens [256]price
	family int // of distance symbols for multiples, or 0
}

func (p *prices) learn(a *Arrays) {
	learnPrices(&p.literals, a.Literals)
	learnPrices(&p.lengths, a.Lengths)

	counts := learnPrices(&p.tokens, a.Tokens)
	for run := range p.runs {
		p.runs[run] = priceOf(sum(counts[run<<matchBits:][:matchEscape+1]), len(a.Tokens))
	}
	for token := range p.tokens {
		p.tokens[token] -= p.runs[token>>matchBits]
	}

	counts = learnPrices(&p.distances, a.Distances)
	p.family = 0
	for family, most := 1, uint64(len(a.Distances)/8); family < families; family++ {
		if n := sum(counts[repeats+family*buckets:][:buckets]); n > most {
			p.family, most = family, n
		}
	}
}

func learnPrices(prices *[256]price, array []byte) (counts model.Counts) {
	counts.Add(array)
	for symbol, n := range counts {
		prices[symbol] = priceOf(n, len(array))
	}
	return counts
}

func sum(counts []uint64) (total uint64) {
	for _, n := range counts {
		total += n
	}
	return total
}

// priceOf pretends that every symbol occurred a little more often, so that a parse can
// take up the symbols that the one before it did not use.
func priceOf(count uint64, total int) price {
	const longest = 12 * bitPrice
	return min(log2Price(2*uint64(total)+128)-log2Price(2*count+1), longest)
}

// log2Price returns the logarithm of x ≥ 1.
func log2Price(x uint64) price { return price(fixedpoint.Log2(x) * bitPrice >> fixedpoint.Bits) }

// excess returns the price of what Lengths holds for a field, which is nothing if that is
// negative.
func (p *prices) excess(n int) price {
	switch {
	case n < 0:
		return 0
	case n < longLength:
		return p.lengths[n]
	}
	return p.lengths[longLength] + 12*bitPrice
}

// run returns the price of saying that a sequence has n literals.
func (p *prices) run(n int) price { return p.runs[min(n, literalEscape)] + p.excess(n-literalEscape) }

func (p *prices) distance(distance uint32) price {
	first := repeats
	if shift := familyShifts[p.family]; distance&(1<<shift-1) == 0 {
		first, distance = first+p.family*buckets, distance>>shift
	}
	bucket, width := bucketOf(distance)
	return p.distances[first+int(bucket)] + price(width)*bitPrice
}
