package lz

import "bytes"

// A Probe looks for long repeats at any distance, in a small part of the time that
// parsing takes. It visits evenly spaced places, and at each moves on to the next
// occurrence of one uncommon byte, the anchor. Two copies of a string have their anchors
// in the same places, so they are far more likely to be sampled alike than by position.
type Probe struct {
	src    []byte
	table  []uint32 // by hash: the latest anchor
	anchor byte
	costs  [256]uint8 // of each byte in the latest piece, in eighths of a bit
}

// Evidence is what a Probe has seen of a piece.
type Evidence struct {
	// Entropy is that of the bytes, in quarter bits each.
	Entropy int
	// Repeated is about how many 256ths of the bytes lie in long matches.
	Repeated int
	// Cost is what the bytes of such a match would cost without it, in bits on average. It
	// is measured only up to MaxCost.
	Cost int
	// Text says that there are no control bytes but tabs and line ends.
	Text bool
	// From is the earliest position that one of those copies, or else the piece's start.
	From int
}

const (
	// The places are this far apart, and further in data under two bits a byte, which is
	// coded so fast that probing must cost less.
	anchorSpacing = 2048
	// An anchor that does not occur for this many bytes is given up.
	maxAnchorGap = 4096
	// A byte that makes up over 1/32 of the data gives way to any rarer one.
	commonCost = 5 * 8
	// A match is long if its bytes would cost three times what it does.
	longCost = 80 * 8
	// MaxCost is in whole bits.
	MaxCost      = 1024
	measuredHits = 8
	// A match is measured this far from its anchor.
	reachBack, reachOn = 32, 512
)

// Reset starts on an input, whose pieces are then examined in order.
func (p *Probe) Reset(src []byte) {
	p.src, p.anchor = src, 0
	cleared(&p.table, 1<<tableBits(8*len(src)/anchorSpacing, 14))
}

// Release lets go of the input.
func (p *Probe) Release() { p.src = nil }

// Examine samples the piece from start to end, which is not empty.
func (p *Probe) Examine(start, end int) Evidence {
	src, w := p.src, windowOf(p.src)
	e := Evidence{From: start}
	e.Entropy, e.Text = p.learnCosts(src[start:end])
	spacing := anchorSpacing << (oneIf(e.Entropy < 8) + oneIf(e.Entropy < 4))
	scanned, hits := 0, 0
	for at, last := start, min(end, len(src)-16); at < last; {
		if at == 0 || p.costs[p.anchor] < commonCost {
			p.considerAnchors(src[at:][:16], at == 0)
		}
		gap := bytes.IndexByte(src[at:min(at+maxAnchorGap, last)], p.anchor)
		if gap < 0 {
			p.considerAnchors(src[at:][:16], true)
			at += spacing
			continue
		}
		at += gap
		slot := &p.table[w.load64(at)*longMultiplier>>40&uint64(len(p.table)-1)]
		if earlier := int(*slot); earlier > 0 && w.load64(earlier) == w.load64(at) {
			// The first few are enough to tell the cost, so later ones stop once they are long.
			limit := longCost + (8*MaxCost-longCost)*oneIf(hits < measuredHits)
			if cost := p.matchCost(at, at-earlier, limit); cost >= longCost {
				hits, e.Cost, e.From = hits+1, e.Cost+cost*oneIf(hits < measuredHits), min(e.From, earlier)
			}
		}
		*slot, at, scanned = uint32(at), at+max(spacing-gap, spacing/4), scanned+gap+1
	}
	if hits < 2 {
		e.Cost, e.From = 0, start
		return e
	}
	// A single earlier copy is sampled as often as a byte is scanned. A string with many
	// copies is found more often than that, so the correction is bounded.
	e.Repeated = int(min(256*int64(hits*spacing*min((end-start)/scanned, 16))/int64(end-start), 256))
	e.Cost /= 8 * min(hits, measuredHits)
	return e
}

// considerAnchors takes the rarest of some bytes as the anchor, if it is rarer than the
// present one or that must go.
func (p *Probe) considerAnchors(candidates []byte, mustGo bool) {
	if mustGo {
		p.anchor = candidates[0]
	}
	for _, b := range candidates {
		if p.costs[b] > p.costs[p.anchor] {
			p.anchor = b
		}
	}
}

// matchCost returns the cost, up to about limit, of the match around a position. Bytes
// that equal the one eight before count for nothing, since filters and near matches
// already make runs of numbers cheap.
func (p *Probe) matchCost(at, distance, limit int) (cost int) {
	w := windowOf(p.src)
	start, end := w.matchStart(at, distance, max(at-reachBack, 8)), w.matchEnd(at, distance, min(at+reachOn, len(p.src)-16))
	for i := max(start, 8); i < end && cost < limit; i += 8 {
		word, changed := w.load64(i), w.load64(i)^w.load64(i-8)
		for n := min(end-i, 8); n > 0 && changed != 0; n, word, changed = n-1, word>>8, changed>>8 {
			cost += int(p.costs[byte(word)]) & -oneIf(byte(changed) != 0)
		}
	}
	return cost
}

// learnCosts sets the costs from a sample of a piece, and returns its entropy in quarter
// bits a byte.
func (p *Probe) learnCosts(piece []byte) (entropy int, text bool) {
	var counts [256]uint16
	// Steps of the golden ratio keep the sample from falling in step with records.
	for i, place := 0, uint32(0); i < costSample; i += 4 {
		place += 0x9e3779b9
		if len(piece) < 4 {
			counts[piece[0]] += 4
			continue
		}
		for _, b := range [4]byte(piece[uint64(place)*uint64(len(piece)-3)>>32:]) {
			counts[b]++
		}
	}
	total := 0
	for b, n := range counts {
		p.costs[b] = countCosts[n]
		total += int(n) * int(countCosts[n])
	}
	controls := 0
	for _, n := range counts[:' '] {
		controls += int(n)
	}
	return (total/costSample + 1) / 2, controls == int(counts['\t']+counts['\n']+counts['\r'])
}

const costSample = 512

// countCosts has the cost of a byte that a sample holds so many times.
var countCosts = func() (costs [costSample + 1]uint8) {
	for n := range costs {
		costs[n] = uint8((log2Price(2*costSample+1) - log2Price(max(2*uint64(n), 1)) + 2) * 8 / bitPrice)
	}
	return costs
}()
