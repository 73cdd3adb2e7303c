package pipeline

import (
	"math"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// A cutter finds the places at which an Rsyncable Writer ends its groups. Each depends only on the
// cutWindow bytes before it and on where the group began. So soon after an edit the cuts fall where
// they did before, and from there on the groups are the same.
//
// A cut follows each byte at which a rolling hash is high enough. The hash is a polynomial in the
// values of all the window's bytes, so it is as good on two byte values as on text. The window is
// long because a monotonous log has too few different short strings for one in 100,000 to be picked.
type cutter struct {
	least     int    // the fewest bytes in a group
	threshold uint64 // the least hash that makes a cut

	size   int // of the group so far
	hash   uint64
	window [cutWindow]byte // the latest bytes, each at its place in the group modulo cutWindow
}

const (
	cutWindow = 2 << 10
	// cutBase is odd, so that no byte drops out of the hash early, and takes one instruction to multiply by.
	cutBase = 9
)

// newCutter returns a cutter whose groups have the given average size. Half of that is a minimum, which
// keeps the sizes close together. The rest must be long enough for the cuts to find each other again.
func newCutter(average int) cutter {
	least := max(average/2, MinGroupSize)
	rest := max(average-least, MinGroupSize/4)
	return cutter{least: least, threshold: math.MaxUint64 - math.MaxUint64/uint64(rest)}
}

// cutTerms holds what each byte value adds to the hash as it enters the window, and takes away as it leaves.
// Those of 0 are 0, so that a hash of 0 suits a window of zeros.
var cutTerms = sync.OnceValue(func() *[256]struct{ enter, leave uint64 } {
	var terms [256]struct{ enter, leave uint64 }
	weight := uint64(1)
	for range cutWindow {
		weight *= cutBase
	}
	for b := 1; b < len(terms); b++ {
		terms[b].enter = xxhash.Sum64([]byte{byte(b)})
		terms[b].leave = terms[b].enter * weight
	}
	return &terms
})

// beginGroup forgets all the bytes so far.
func (c *cutter) beginGroup() { *c = cutter{least: c.least, threshold: c.threshold} }

// next takes the bytes of p up to the first cut. It returns their count, and whether a cut
// follows them.
func (c *cutter) next(p []byte) (n int, cut bool) {
	terms, hash, start := cutTerms(), c.hash, c.size
	// The bytes before the window of the earliest cut do not matter.
	for n = max(c.least-cutWindow-start, 0); n < len(p); n++ {
		oldest := &c.window[uint(start+n)%cutWindow]
		hash = hash*cutBase + (terms[p[n]].enter - terms[*oldest].leave)
		*oldest = p[n]
		if hash >= c.threshold && start+n+1 >= c.least {
			return n + 1, true
		}
	}
	c.hash, c.size = hash, start+len(p)
	return len(p), false
}
