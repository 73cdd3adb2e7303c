package pipeline

import (
	"sync"

	"github.com/cespare/xxhash/v2"
)

// A cutter finds the places at which an Rsyncable Writer ends its frame. Each depends only on the
// few KiB before it, so soon after an edit the cuts fall where they did before, and from there
// on the output is the same. A new group would not be enough for that: the checksum of a block
// depends on its position in the frame, which an insertion shifts.
//
// It keeps two hashes, each of which forgets a value after 64 shifts. The first covers the last
// bytes, and picks some places as anchors. The second covers the last anchors, and picks the cuts
// among them. The first alone would not do: a monotonous log has too few different strings of
// 64 bytes for one in a million to be picked.
type cutter struct {
	size           int // of the frame so far, counted up to minCutSize
	bytes, anchors uint64
}

const (
	// Each cut loses the history, and an edit changes all the output up to the next cut. To
	// balance the two, a frame has at least minCutSize bytes, and after those it ends at each byte
	// with a chance of one in 1<<cutBits. That makes 3 MiB on average.
	minCutSize = 2 << 20
	cutBits    = 20
	// One byte in 1<<anchorBits is an anchor, so that the second hash covers about 4 KiB.
	anchorBits = 6
)

// byteHashes holds a random number for each value of a byte.
var byteHashes = sync.OnceValue(func() *[256]uint64 {
	var hashes [256]uint64
	for b := range hashes {
		hashes[b] = xxhash.Sum64([]byte{byte(b)})
	}
	return &hashes
})

// next takes the bytes of p up to the first cut. It returns their count, and whether a cut
// follows them.
func (c *cutter) next(p []byte) (n int, cut bool) {
	skipped := min(minCutSize-c.size, len(p))
	c.size += skipped
	hashes, hash := byteHashes(), c.bytes
	for i, b := range p[skipped:] {
		if hash = hash<<1 + hashes[b]; hash >= 1<<(64-anchorBits) {
			continue
		}
		if c.anchors = c.anchors<<1 + hash<<anchorBits; c.anchors < 1<<(64-(cutBits-anchorBits)) {
			*c = cutter{}
			return skipped + i + 1, true
		}
	}
	c.bytes = hash
	return len(p), false
}
