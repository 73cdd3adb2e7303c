package compact

// A review decides whether to replace a code. It comes at the first symbols of the code's kind, and
// then each time their number has grown by half, but after minInterval to maxInterval more symbols.
// The lower bound keeps chance out of the choice. The upper bound lets the code follow the data,
// at a small part of the cost of coding it.
const minInterval, maxInterval = 32, 2048

const (
	// maxCensus is the total from which a review halves the counts, so that old symbols fade.
	maxCensus = 2 * maxInterval
	// A code is expected to serve twice as many symbols as have been seen, and at most maxHorizon.
	maxHorizon = 8 * maxInterval
	// A new code must save minSaving bits to repay the time that both sides take to build it.
	minSaving = 256
)

// A proposal is a code for one kind of symbol.
type proposal struct {
	code   *code
	choice int
	header []byte
	// saved is the bits that it is expected to save over the code in use, less its header.
	saved int64
}

// An outlook turns the bits that a code takes for a census into the bits that it will save.
type outlook struct {
	census *census
	// inUse is the bits of the census in the code in use, and bound the fewest in a new code.
	inUse, bound int64
	// now is how many symbols the block has, and later how many more the code is expected to serve.
	now, later int64
}

func (o *outlook) saving(bits int64) int64 {
	return (o.inUse - bits) * (o.now + o.later) / o.census.total
}

// newSaving is saving for a new code, whose header has the given number of bytes. That code fits
// the census better than it will fit later symbols, by about a bit for each distinct symbol.
func (o *outlook) newSaving(bits int64, header int) int64 {
	overfit := int64(o.census.distinct) * o.later / o.census.total
	return o.saving(bits) - overfit - 8*int64(header) - minSaving
}

// secondTreePays reports whether a new code of two trees, with the given bits and header, is to be
// preferred to one of one tree. It decodes more slowly, so it must be smaller by a share of its bits.
func (o *outlook) secondTreePays(bits int64, header int, one proposal) bool {
	const share = 64
	return o.newSaving(bits+bits/share, header) > max(one.saved, 0)
}

// review returns the best code for a kind of which the block has count symbols. The block's
// code changes so far take up spent bytes.
func (e *Encoder) review(k kind, b *Block, count, spent int) proposal {
	c, best := &e.census[k], proposal{code: e.codes[k]}
	o := outlook{census: c, inUse: c.bits(best.code), now: int64(count)}
	if b.More {
		o.later = min(2*e.seen[k], maxHorizon)
	}
	if c.total <= maxFixedTotal { // more symbols than this repay a code of their own
		if i, bits := bestFixed(k, c); o.saving(bits) > 0 {
			best = proposal{code: fixedCodes[k][i].forEncoding(), choice: firstFixed + i, saved: o.saving(bits)}
		}
	}
	// A new code is built only if it could win with no redundancy and a header of about four bits
	// a symbol. The first test spares short messages the logarithms of the second.
	const leastHeader = 6
	if o.newSaving(0, leastHeader) <= best.saved {
		return best
	}
	var repeated int
	o.bound, repeated = c.bound()
	if o.newSaving(o.bound, leastHeader+repeated/2) <= best.saved {
		return best
	}
	if p := e.propose(k, b, &o, spent); p.saved > best.saved {
		return p
	}
	return best
}

// propose returns a new code for which the block has room, or a proposal that saves nothing.
func (e *Encoder) propose(k kind, b *Block, o *outlook, spent int) proposal {
	if e.builder == nil {
		e.builder = new(builder)
	}
	c, memory := o.census, &e.sent[k][0]
	if memory == e.codes[k] {
		memory = &e.sent[k][1]
	}
	build := func(trees int) proposal {
		header := e.builder.build(memory, trees)
		return proposal{memory, trees, header, o.newSaving(c.bits(memory), len(header))}
	}
	// The symbols that have occurred once are left to the escape, which also gives that about the
	// weight of the symbols that have not occurred yet. Commoner symbols are left to it too if
	// the block has too little room for the header.
	for rare := uint32(1); ; rare = 2*rare + 1 {
		e.builder.weigh(c, rare)
		p := build(1)
		// A second tree makes the header about half as long again. Only literals follow each
		// other, so only they can gain by it while the other codes have one tree.
		if k == literals && b.Trees > 1 && o.secondTreePays(o.bound, len(p.header)*3/2, p) {
			two := build(2)
			if o.secondTreePays(c.bits(memory), len(two.header), p) && e.fits(k, two, b, spent) {
				return two
			}
			p = build(1)
		}
		switch {
		case p.saved <= 0 || e.fits(k, p, b, spent):
			return p
		case int64(rare) >= c.total:
			return proposal{}
		}
	}
}

// fits reports whether the block has room for a proposal, after spent bytes of code changes.
func (e *Encoder) fits(k kind, p proposal, b *Block, spent int) bool {
	codes := e.proposed
	codes[k] = p.code
	bits := 8 * (spent + len(p.header) + len(b.arrays.Extra))
	for k := range kinds {
		symbols, _ := b.symbols(k)
		for _, symbol := range symbols {
			w := codes[k].words[0][symbol]
			bits += int(w.length() + w.nextTree())
		}
	}
	return bits <= 8*b.size
}
