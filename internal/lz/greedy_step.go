package lz

import "math/bits"

// The greedy parser takes steps of four positions, or places. A step looks up a fixed number of
// candidates, measures each over at most 32 bytes, and takes the one that saves most. In the
// kernels no branch depends on a single candidate. A hasty step takes the first candidate
// that agrees in four bytes instead.
const (
	stepSize   = 4
	measured   = 32
	hastyMatch = 4
	// greedyMargin is more than a step reads past its first position.
	greedyMargin = stepSize + hastyMatch + measured
	// A recent distance is tried at more places than a step has, since one comparison shows them all.
	lastRepeatPlace = 8 - MinMatch
	// After n bytes without a match, a step skips n >> skipShift positions, up to between
	// maxSkip and twice that. The bound varies, so that steps fall in step with no period.
	skipShift      = 5
	hastySkipShift = 4
	maxSkip        = 128
	// longOffset is where the second word of a long hash starts, so it covers 12 bytes.
	longOffset = 4
	// The long hash has longSmaller bits fewer, since it is taken at one place in four.
	longSmaller = 2
)

const shortMultiplier, longMultiplier = 0x9e3779b185ebca87, 0xcf1bbcdcb7a56463

// A candidate's key orders matches by their gain, in quarter bits. Places count from the step's first:
//
//	bits 40-63: the gain   32-39: the place where it ends   24-31: the place where it starts   0-23: the distance
const (
	gainShift  = 40
	endShift   = 32
	placeShift = 24

	// A match costs repeatCost at a recent distance. At any other it costs newCost, and four more
	// for each bit of the distance.
	repeatCost = 28
	newCost    = 36
	// placeCost is charged for each literal ahead of the match.
	placeCost = 4
)

// matchCost returns about what a match costs if its distance is not a recent one.
func matchCost(distance int) int { return newCost + 4*bits.Len32(uint32(distance)) }

// A placeTable has what a step needs to know about places.
type placeTable struct {
	// ofRepeat takes a mask of the eight bytes that equal those a recent distance back. It gives
	// the first place where MinMatch of them follow one another, or else lastRepeatPlace.
	ofRepeat [256]uint8
	// These are the keys, by place, of a match with no length. A new match is charged for a
	// distance of 32 bits, and gets back what the leading zeros save.
	repeatKeys, newKeys [lastRepeatPlace + 1]int64
}

var places = func() (t placeTable) {
	for mask := range t.ofRepeat {
		t.ofRepeat[mask] = uint8(bits.TrailingZeros(uint(mask&(mask>>1)&(mask>>2) | 1<<lastRepeatPlace)))
	}
	for place := range t.repeatKeys {
		key := int64(place) * (-placeCost<<gainShift + 1<<endShift + 1<<placeShift)
		t.repeatKeys[place], t.newKeys[place] = key-repeatCost<<gainShift, key-(newCost+4*32)<<gainShift
	}
	return t
}()

// searchGreedyGo takes steps until batch is full or it reaches stop, which is at least
// greedyMargin before the end. It returns the number of matches. One that ends within
// greedyMargin of the end may be cut short.
func searchGreedyGo(g *greedy, batch []Match, stop int) (n int) {
	w, last := windowOf(g.src), len(g.src)-greedyMargin
	for g.at < stop && n < len(batch) {
		var start, end, distance int
		var goesOn bool
		if g.hasty {
			start, distance = g.firstOfStep(w)
			end, goesOn = start+hastyMatch, true
		} else if best := g.bestOfStep(w); best != g.threshold {
			start, distance = g.at+int(uint8(best>>placeShift)), int(best&(1<<placeShift-1))
			end = g.at + min(int(uint8(best>>endShift)), measured)
			goesOn = end == g.at+measured && end < last
		}
		if distance == 0 {
			g.at += stepSize + skip(g.at, g.literals, g.skipShift)
			continue
		}
		for goesOn {
			length := w.measure(end, distance)
			end += length
			goesOn = length == measured && end < last
		}
		if start-distance >= 8 {
			start -= min(bits.LeadingZeros64(w.load64(start-8)^w.load64(start-8-distance))/8, start-g.literals)
		}
		batch[n] = Match{uint32(start), uint32(end), uint32(distance)}
		n++
		g.recent.use(uint32(distance))

		// The places of this step are in the table, and would find themselves.
		passed := g.at + stepSize
		g.at, g.literals = max(end, passed), end
		if g.at < last {
			g.insertPassed(w, min(passed, g.at-1), g.at-1)
		}
	}
	return n
}

// skip returns how many positions to pass over, given where the last match ends.
func skip(at, literals int, shift uint64) int {
	return min((at-literals)>>(shift%64), maxSkip+at>>skipShift&(maxSkip-1))
}

// firstOfStep returns the first candidate of a hasty step at g.at, or a distance of 0. Recent
// distances are tried a little ahead, because they are cheaper.
func (g *greedy) firstOfStep(w window) (start, distance int) {
	first, second := int(g.recent[0]), int(g.recent[1])
	for at := g.at; at < g.at+stepSize; at += 2 {
		if w.load32(at+1) == w.load32(at+1-first) {
			return at + 1, first
		}
		if w.load32(at+2) == w.load32(at+2-second) {
			return at + 2, second
		}
		for start := at; start < at+2; start++ {
			word := w.load64(start)
			slot := &g.singles[g.hash(word)]
			earlier := int(*slot)
			*slot = uint32(start)
			if uint32(word) == w.load32(earlier) {
				return start, start - earlier
			}
		}
	}
	return 0, 0
}

// bestOfStep returns the key of the best candidate of the step at g.at, or the threshold.
func (g *greedy) bestOfStep(w window) int64 {
	at, best := g.at, g.threshold
	// The look-ups come first, so that a mispredicted candidate does not hold them up. The last is
	// of the long hash, at place 0.
	var pairs [stepSize + 1]pair
	for place := range stepSize {
		pairs[place] = g.pairs[g.hash(w.load64(at+place))].exchange(at + place)
	}
	pairs[stepSize] = g.long[(w.load64(at)*shortMultiplier+w.load64(at+longOffset)*longMultiplier)>>(g.shift%64)>>longSmaller].exchange(at)

	for i := range pairs {
		place, p := i%stepSize, &pairs[i]
		start, length, earlier := at+place, 0, uint32(0)
		if w.agree(start, int(p.newer)) {
			length, earlier = w.measure(start, start-int(p.newer)), p.newer
		}
		if w.agree(start, int(p.older)) {
			if n := w.measure(start, start-int(p.older)); n > length {
				length, earlier = n, p.older
			}
		}
		if length > 0 {
			distance := uint32(start) - earlier
			best = max(best, places.newKeys[place]+int64(length)*g.perByte+int64(4*bits.LeadingZeros32(distance))<<gainShift+int64(distance))
		}
	}
	for i := range g.recent {
		distance := int(g.recent[i])
		equal := equalBytes(w.load64(at), w.load64(at-distance))
		if equal&(equal>>1)&(equal>>2) == 0 {
			continue
		}
		place := int(places.ofRepeat[equal])
		length := bits.TrailingZeros8(^(equal >> place))
		if place+length == 8 {
			length = w.matchEnd(at+8, distance, at+measured-8) - at
			if length < measured {
				length -= place
			}
		}
		best = max(best, places.repeatKeys[place]+int64(length)*g.perByte+int64(distance))
	}
	return best
}

// equalBytes returns a bit for each byte in which a and b agree.
func equalBytes(a, b uint64) uint8 {
	const low = 0x7f7f7f7f7f7f7f7f
	tops := ^((a^b)&low + low | (a ^ b) | low)
	return uint8(tops >> 7 * 0x0102040810204080 >> 56)
}

// agree reports whether MinMatch bytes are the same at two positions.
func (w window) agree(at, earlier int) bool { return (w.load32(at)^w.load32(earlier))<<8 == 0 }

// measure returns how many of the next measured bytes equal those distance before.
func (w window) measure(at, distance int) int {
	return w.matchEnd(at, distance, at+measured-8) - at
}

func (g *greedy) hash(word uint64) uint64 { return word * g.factor >> (g.shift % 64) }

// insertPassed inserts a few of the positions from first to last, which a match has passed over.
// Each overwrites the newer of a pair, which saves a load and loses almost nothing.
func (g *greedy) insertPassed(w window, first, last int) {
	if g.hasty {
		g.singles[g.hash(w.load64(last))] = uint32(last)
		return
	}
	insert := func(at int) { g.pairs[g.hash(w.load64(at))].newer = uint32(at) }
	middle := (first + last) >> 1
	insert(first)
	insert((first + middle) >> 1)
	insert(middle)
	insert((middle + last) >> 1)
	insert(last)
}
