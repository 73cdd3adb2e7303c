package pipeline

import "math"

// A cutter finds the places at which an Rsyncable Writer ends its groups. Each depends only on the
// cutWindow bytes before it and on where the group began. So soon after an edit the cuts fall where
// they did before, and from there on the groups are the same.
//
// A cut follows each byte at which a rolling hash is high enough. The hash is a polynomial in
// all the window's bytes, so it is as good on two byte values as on text. The window is
// long because a monotonous log has too few different short strings for one in 100,000 to be picked.
type cutter struct {
	least     int    // the fewest bytes in a group
	threshold uint64 // the least hash that makes a cut, once it is mixed

	hash uint64 // of the window, once the group has least bytes
}

const (
	cutWindow = 2 << 10
	// cutBase is odd, so that no byte drops out of the hash early, and takes one instruction to multiply by.
	cutBase = 9
	// cutMixer carries the latest bytes to the high bits of the hash. It is 2^64 over the golden ratio.
	cutMixer = 0x9E3779B97F4A7C15
)

// newCutter returns a cutter whose groups have the given average size. Half of that is a minimum, which
// keeps the sizes close together. The rest must be long enough for the cuts to find each other again.
func newCutter(average int) cutter {
	least := max(average/2, MinGroupSize)
	rest := max(average-least, MinGroupSize/4)
	return cutter{least: least, threshold: math.MaxUint64 - math.MaxUint64/uint64(rest)}
}

// cutWeight is what a byte has been multiplied by when it leaves the window.
var cutWeight = func() uint64 {
	weight := uint64(1)
	for range cutWindow {
		weight *= cutBase
	}
	return weight
}()

// next takes the bytes of p, which follow those of the open group, up to the first cut. It returns
// their count, and whether a cut follows them.
func (c *cutter) next(group, p []byte) (n int, cut bool) {
	if len(group) < c.least {
		n = c.least - len(group)
		if n > len(p) {
			return len(p), false
		}
		c.hash = 0
		for _, part := range [...][]byte{group[min(c.least-cutWindow, len(group)):], p[max(n-cutWindow, 0):n]} {
			for _, b := range part {
				c.hash = c.hash*cutBase + uint64(b)
			}
		}
	}
	for n < len(p) && !cut {
		leaving := p[max(n-cutWindow, 0):]
		if n < cutWindow {
			leaving = group[len(group)+n-cutWindow:]
		}
		var taken int
		taken, cut = c.roll(p[n:][:min(len(p)-n, len(leaving))], leaving)
		n += taken
	}
	return n, cut
}

// roll moves the window over entering, up to the first cut. Inlined, it would run out of registers.
//
//go:noinline
func (c *cutter) roll(entering, leaving []byte) (n int, cut bool) {
	hash, weight, threshold := c.hash, cutWeight, c.threshold
	leaving = leaving[:len(entering)]
	for i, b := range entering {
		hash = hash*cutBase + (uint64(b) - uint64(leaving[i])*weight)
		if hash*cutMixer >= threshold {
			return i + 1, true
		}
	}
	c.hash = hash
	return len(entering), false
}
