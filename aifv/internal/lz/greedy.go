package lz

import (
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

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
	longHashed = longOffset + 8
)

// A candidate is a key that orders matches by their gain, in quarter bits:
//
//	bits 32-63: the gain   26-31: the measured length   24-25: the place in the step   0-23: the distance
const (
	gainShift   = 32
	lengthShift = 26
	placeShift  = 24

	// A match costs these, and a new one four for each bit of its distance.
	repeatCost = 28
	newCost    = 36
	// placeCost is for each literal ahead of the match, and for the older of two repeats.
	placeCost = 4
)

// A greedy is the state of the greedy parser, which its kernels share.
type greedy struct {
	effort *Effort
	size   int // for which the tables are made
	parsed int // where the latest piece ends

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

const (
	// A group of up to shortGroup bytes has so few matches that it takes the weaker ones too.
	shortGroup = 8 << 10
	// One of under mediumGroup bytes can afford a harder search, if its Effort has one.
	mediumGroup = 256 << 10
)

func (g *greedy) reset(e *Effort, size int) {
	*g = greedy{effort: e, size: size, short: g.short[:0], long: g.long[:0], recent: [2]int{1, 1}}
}

// fit makes the tables large enough for a group of size bytes.
func (g *greedy) fit(size int) {
	g.size = max(g.size, size)
	shortBits, longBits := tableBits(g.size, g.effort.TableBits), tableBits(g.size/2, g.effort.TableBits-1)
	g.short, g.shortShift = grown(g.short, shortBits), uint64(64-shortBits)
	if g.effort.Ways > 0 {
		g.long, g.longShift = grown(g.long, longBits), uint64(64-longBits)
	}
}

// grown returns a table of 1 << bits entries that finds all that a smaller one did. A hash is
// the top bits of a product, so each entry becomes several neighbours.
func grown[T uint32 | uint64](table []T, bits int) []T {
	old := table
	if len(old) == 0 {
		return cleared(&table, 1<<bits)
	}
	if len(old) < 1<<bits {
		table = buffer.Resize(table, 1<<bits)
		for i, copies := len(table)-1, len(table)/len(old); i >= 0; i-- {
			table[i] = old[i/copies]
		}
	}
	return table
}

func (g *greedy) parse(matches []Match, group []byte, start, literalCost int) []Match {
	g.fit(len(group))
	e := g.effort
	g.ways, g.inserted = e.Ways, e.Inserted
	switch {
	case g.size <= shortGroup:
		literalCost += 3
	case g.size < mediumGroup && e.HarderIfShort:
		g.ways, g.inserted, literalCost = 2, 32, literalCost+2
	default:
		literalCost -= e.Reluctance
	}
	// Another hash loses what the tables hold, which only a long piece makes up for.
	if piece := len(group) - start; g.shortFactor == 0 || piece >= min(start, len(g.short)) {
		g.shortFactor = shortMultiplier << (64 - 8*hashedBytes(g.size, literalCost))
	}
	g.perByte = int64(literalCost)<<gainShift | 1<<lengthShift
	// Any match under minMatch bytes gains less.
	g.threshold = int64(max((minMatch-1)*literalCost-repeatCost, 0)+1) << gainShift
	g.src, g.at, g.literals = group, max(start, 1), start

	if start == g.parsed {
		for at := max(start-longHashed+1, 0); at < min(start, len(group)-longHashed+1); at++ {
			g.insert(windowOf(group), at)
		}
	}
	const maxSearched = 64 << 10 // by one kernel call, which the scheduler cannot interrupt
	for last := len(group) - greedyMargin; g.at < last; {
		matches = slices.Grow(matches, min((last-g.at)/stepSize+1, batchSize))
		n := searchGreedy(g, matches[len(matches):cap(matches)], min(last, g.at+maxSearched))
		if matches = matches[:len(matches)+n]; n > 0 && g.literals >= last {
			m := &matches[len(matches)-1]
			g.literals = exactMatchEnd(group, int(m.End), int(m.Distance))
			g.at, m.End = max(g.at, g.literals), uint32(g.literals)
		}
	}
	matches = g.searchMargin(matches, literalCost)
	g.src, g.parsed = nil, len(group)
	return matches
}

// searchMargin searches the last bytes of a piece, which a step would read past, one position
// at a time.
func (g *greedy) searchMargin(matches []Match, literalCost int) []Match {
	src, w := g.src, windowOf(g.src)
	var best choice
	for at := g.at; at < len(src); at++ {
		distances := [...]int{g.recent[0], g.recent[1], 0, 0}
		if at+longHashed <= len(src) {
			earlier, product := g.insertShort(w, at)
			if distances[2] = at - int(earlier); g.ways > 0 {
				distances[3] = at - int(uint32(g.insertLong(w, at, product)))
			}
		} else if len(src) >= 8 {
			last := min(at, len(src)-8)
			distances[2] = at - int(g.short[w.load64(last)>>(8*(at-last))*g.shortFactor>>g.shortShift])
		}
		if at < g.literals {
			continue
		}
		for i, distance := range distances {
			if distance == 0 || src[at] != src[at-distance] {
				continue
			}
			end, cost := exactMatchEnd(src, at, distance), repeatCost+i*placeCost
			if i >= len(g.recent) {
				cost = matchCost(distance)
			}
			if gain := (end-at)*literalCost - cost - (at-best.start)*placeCost*oneIf(best.gain > 0); gain > best.gain && end-at >= minMatch {
				best = choice{at, end, distance, gain}
			}
		}
		if best.gain > 0 && at >= best.start+minMatch-1 {
			matches = append(matches, Match{uint32(w.matchStart(best.start, best.distance, g.literals)), uint32(best.end), uint32(best.distance)})
			if best.distance != g.recent[0] {
				g.recent = [2]int{best.distance, g.recent[0]}
			}
			g.literals, best = best.end, choice{}
		}
	}
	return matches
}

// matchCost returns about what a match costs if its distance is not a recent one.
func matchCost(distance int) int { return newCost + 4*bits.Len32(uint32(distance)) }

// hashedBytes returns the length of the short hash: about that of the shortest match
// that pays at a typical distance.
func hashedBytes(size, literalCost int) int {
	return min(max((newCost+4*bits.Len(uint(size))+literalCost/2)/literalCost, 4), 8)
}

// searchGreedyGo takes steps until batch is full or it reaches stop, which is at least
// greedyMargin before the end. It returns the number of matches. One that ends within
// greedyMargin of the end may be cut short.
func searchGreedyGo(g *greedy, batch []Match, stop int) (n int) {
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
		batch[n] = Match{uint32(start), uint32(end), uint32(distance)}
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
		consider(place, distance, matchCost(distance))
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
