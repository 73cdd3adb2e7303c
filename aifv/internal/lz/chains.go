package lz

import "github.com/aifvzip/aifvzip/internal/buffer"

// A Chain says what a hash chain covers and how far it is followed.
type Chain struct {
	Hashed   int // bytes, from 4 to 16; with 0 the chain is not used
	Depth    int // the most candidates that a search tries
	LinkBits int // links are kept for the latest 1 << LinkBits positions
}

// A hashChain links each position to the one before it with the same hash. Position 0 ends
// every chain.
type hashChain struct {
	Chain
	heads, links []uint32
	shift        uint
	last         int // the last position that can be hashed
}

// chains finds earlier occurrences of the bytes at a position. Short hashes find near
// matches. Long ones reach far matches that a short hash's chain is too crowded to show.
type chains struct {
	src      []byte
	all      [3]hashChain // the shortest hash first
	used     int
	inserted int // the positions before this are in the chains, or were skipped
}

// chainMargin is how near the end a search may start.
const chainMargin = 8

func (c *chains) reset(src []byte, shapes *[3]Chain) {
	c.src, c.used, c.inserted = src, 0, 1
	for i, shape := range shapes {
		if shape.Hashed == 0 {
			break
		}
		ch, linkBits := &c.all[i], tableBits(len(src), shape.LinkBits)
		headBits := min(linkBits+1, max(linkBits-2, 14))
		ch.Chain, ch.shift, ch.last = shape, uint(64-headBits), len(src)-max(shape.Hashed, chainMargin)
		cleared(&ch.heads, 1<<headBits)
		// A link is written before it is read.
		ch.links = buffer.Resize(ch.links, 1<<linkBits)
		c.used++
	}
}

// insert adds the positions from first up to end to the chain.
func (ch *hashChain) insert(w window, first, end int) {
	heads, links, shift := ch.heads, ch.links, ch.shift%64
	if end = min(end, ch.last+1); ch.Hashed <= 8 {
		factor := uint64(shortMultiplier) << (64 - 8*ch.Hashed)
		for at := first; at < end; at++ {
			head := &heads[w.load64(at)*factor>>shift]
			links[at&(len(links)-1)], *head = *head, uint32(at)
		}
		return
	}
	for at, last := first, ch.Hashed-8; at < end; at++ {
		head := &heads[(w.load64(at)*shortMultiplier+w.load64(at+last))*longMultiplier>>shift]
		links[at&(len(links)-1)], *head = *head, uint32(at)
	}
}

// skip inserts the positions before from, and leaves out those from there up to to.
func (c *chains) skip(from, to int) {
	for i := range c.all[:c.used] {
		c.all[i].insert(windowOf(c.src), c.inserted, from)
	}
	c.inserted = to
}

// A find is a match at a known position.
type find struct{ length, distance int32 }

// search appends to finds matches at a position that are longer than known, each longer
// than the one before. It stops at one of enough bytes. Positions must be searched in
// ascending order, at least chainMargin before the end.
func (c *chains) search(finds []find, at, known, enough int) []find {
	w, left := windowOf(c.src), len(c.src)-at
	enough, known = min(enough, left), max(known, minMatch)
	for i := range c.all[:c.used] {
		ch := &c.all[i]
		ch.insert(w, c.inserted, at+1)
		if at > ch.last {
			continue
		}
		links, earlier := ch.links, at
		for tries := ch.Depth; tries > 0 && known < enough && at-earlier < len(links) && earlier > 0; tries-- {
			earlier = int(links[earlier&(len(links)-1)])
			// A longer match agrees in the four bytes that end just after the known one.
			if w.load32(earlier+known-3) != w.load32(at+known-3) {
				continue
			}
			if length := exactMatchEnd(c.src, at, at-earlier) - at; length > known {
				finds, known = append(finds, find{int32(length), int32(at - earlier)}), length
			}
		}
	}
	c.inserted = at + 1
	return finds
}
