package lz

import "math/bits"

// The greedy parser takes steps of four positions. A step looks up a fixed number of
// candidates, measures each over at most 32 bytes, and takes the one that saves most.
// No branch depends on a single candidate, and the look-ups overlap in time.
const (
	stepSize = 4
	measured = 32
	// greedyMargin is more than a step reads past its first position.
	greedyMargin = stepSize + measured
	// After n bytes without a match, a step skips n >> skipShift positions, up to between
	// maxSkip and twice that. The bound varies, so that steps fall in step with no period.
	skipShift = 6
	maxSkip   = 32
	// longOffset is where the second word of a long hash starts, so it covers 12 bytes.
	longOffset = 4
	maxPadded  = 16 << 10
)

// A candidate is a key that orders matches by their gain, in quarter bits:
//
//	bits 32-63: the gain   24-29: the measured length   22-23: the place in the step   0-21: the distance
const (
	gainShift   = 32
	lengthShift = 24
	placeShift  = 22

	// A match costs these, and a new one four for each bit of its distance.
	repeatCost = 28
	newCost    = 36
	// placeCost is for each literal ahead of the match, and for the older of two repeats.
	placeCost = 4
)

// A greedy is the state of the greedy parser, which its kernels share.
type greedy struct {
	src []byte
	// short has the latest position for each hash of a few bytes, and long the latest two
	// for each hash of 12, the later in the low half. A hash is the top bits of a product.
	short                 []uint32
	long                  []uint64
	shortFactor           uint64
	shortShift, longShift uint64
	ways                  int // how many positions of long are tried; with 0 it is not used
	inserted              int // how many positions from a step on may be inserted, if more than usual

	perByte   int64 // what a matched byte adds to a candidate
	threshold int64 // which a candidate must exceed

	at, literals int // the next position to search, and where the last match ends
	recent       [2]int
}

const shortMultiplier, longMultiplier = 0x9e3779b185ebca87, 0xcf1bbcdcb7a56463

func (p *Parser) parseGreedy(src []byte, e *Effort, literalCost int) {
	g := &p.greedy
	shortBits, longBits := tableBits(len(src), e.TableBits), tableBits(len(src)/2, e.TableBits-1)
	*g = greedy{
		src: src, short: cleared(&g.short, 1<<shortBits), long: g.long, ways: e.Ways, inserted: e.Inserted * oneIf(e.Ways > 0),
		shortFactor: shortMultiplier << (64 - 8*hashedBytes(len(src), literalCost)),
		shortShift:  uint64(64 - shortBits), longShift: uint64(64 - longBits),
		perByte: int64(literalCost)<<gainShift | 1<<lengthShift,
		// Any match under minMatch bytes gains less.
		threshold: int64(max((minMatch-1)*literalCost-repeatCost, 0)+1) << gainShift,
		at:        1, recent: [2]int{1, 1},
	}
	if g.ways > 0 {
		cleared(&g.long, 1<<longBits)
	}

	// A short input cannot spare the margin, so it is searched in a copy with padding. Steps
	// then start up to six bytes before the end, which leaves room for any match.
	if len(src) <= maxPadded {
		p.padded = append(append(p.padded[:0], src...), make([]byte, greedyMargin-stepSize-minMatch+2)...)
		g.src = p.padded
	}
	const maxSearched = 64 << 10 // by one kernel call, which the scheduler cannot interrupt
	for last := len(g.src) - greedyMargin; g.at < last; {
		batch := p.packer.room()
		n := searchGreedy(g, batch, min(last, g.at+maxSearched))
		if n > 0 && g.literals >= last {
			m := &batch[n-1]
			m.end = uint32(exactMatchEnd(src, min(int(m.end), len(src)), int(m.distance)))
		}
		p.packer.added(n)
	}
}

// hashedBytes returns the length of the short hash: about that of the shortest match
// that pays at a typical distance.
func hashedBytes(size, literalCost int) int {
	return min(max((newCost+4*bits.Len(uint(size))+literalCost/2)/literalCost, 4), 8)
}

// searchGreedyGo takes steps until batch is full or it reaches stop, which is at least
// greedyMargin before the end. It returns the number of matches. One that ends within
// greedyMargin of the end may be cut short.
func searchGreedyGo(g *greedy, batch []match, stop int) (n int) {
	w, last := windowOf(g.src), len(g.src)-greedyMargin
	for g.at < stop && n < len(batch) {
		best := g.bestOfStep(w)
		if best == g.threshold {
			g.at += stepSize + skip(g.at, g.literals)
			continue
		}
		start, distance := g.at+int(best>>placeShift&(stepSize-1)), int(best&(1<<placeShift-1))
		end := start + int(best>>lengthShift&(2*measured-1))
		for length := end - start; length == measured && end < last; end += length {
			length = w.measure(end, distance)
		}
		if start-distance >= 8 {
			start -= min(bits.LeadingZeros64(w.load64(start-8)^w.load64(start-8-distance))/8, start-g.literals)
		}
		batch[n] = match{uint32(start), uint32(end), uint32(distance)}
		n++
		if distance != g.recent[0] {
			g.recent = [2]int{distance, g.recent[0]}
		}
		if end < last {
			if g.ways > 0 {
				g.insert(w, min(g.at+stepSize, end-3))
				g.insert(w, min(g.at+stepSize+1, end-3))
			}
			for at := g.at + stepSize + 2; at < min(g.at+g.inserted, end-2); at++ {
				g.insert(w, at)
			}
			g.insert(w, end-2)
			g.insert(w, end-1)
		}
		// The positions of this step are in the tables, and would find themselves.
		g.at, g.literals = max(end, g.at+stepSize), end
	}
	return n
}

// skip returns how many positions to pass over, given where the last match ends.
func skip(at, literals int) int {
	return min((at-literals)>>skipShift, maxSkip+at>>skipShift&(maxSkip-1))
}

// bestOfStep returns the best candidate of the step at g.at, or the threshold.
func (g *greedy) bestOfStep(w window) int64 {
	best := g.threshold
	consider := func(place, distance, cost int) {
		if at := g.at + place; (w.load32(at)^w.load32(at-distance))<<8 == 0 {
			key := int64(w.measure(at, distance))*g.perByte - int64(cost+place*placeCost)<<gainShift
			best = max(best, key+int64(place<<placeShift+distance))
		}
	}
	considerNew := func(place int, earlier uint32) {
		distance := g.at + place - int(earlier)
		consider(place, distance, newCost+4*bits.Len32(uint32(distance)))
	}
	// The look-ups come first, so that a mispredicted candidate does not hold them up.
	var short [stepSize]uint32
	var long [stepSize]uint64
	for place := range stepSize {
		var product uint64
		if short[place], product = g.insertShort(w, g.at+place); g.ways > 0 {
			long[place] = g.insertLong(w, g.at+place, product)
		}
	}
	for place := range stepSize {
		considerNew(place, short[place])
		if g.ways > 0 && uint32(long[place]) != short[place] {
			considerNew(place, uint32(long[place]))
		}
		if g.ways > 1 {
			considerNew(place, uint32(long[place]>>32))
		}
	}
	consider(1, g.recent[0], repeatCost)
	consider(2, g.recent[0], repeatCost)
	consider(1, g.recent[1], repeatCost+placeCost)
	if g.ways > 0 {
		consider(3, g.recent[0], repeatCost)
		consider(0, g.recent[1], repeatCost+placeCost)
	}
	return best
}

// insert puts a position in the tables.
func (g *greedy) insert(w window, at int) {
	if _, product := g.insertShort(w, at); g.ways > 0 {
		g.insertLong(w, at, product)
	}
}

// insertShort and insertLong return what their table held. The long hash builds on the
// short one's product.
func (g *greedy) insertShort(w window, at int) (earlier uint32, product uint64) {
	product = w.load64(at) * g.shortFactor
	slot := &g.short[product>>(g.shortShift%64)]
	earlier, *slot = *slot, uint32(at)
	return earlier, product
}

func (g *greedy) insertLong(w window, at int, product uint64) (earlier uint64) {
	pair := &g.long[(product+w.load64(at+longOffset)*longMultiplier)>>(g.longShift%64)]
	earlier, *pair = *pair, *pair<<32|uint64(at)
	return earlier
}

// measure returns how many of the next measured bytes equal those distance before.
func (w window) measure(at, distance int) int {
	return w.matchEnd(at, distance, at+measured-8) - at
}
