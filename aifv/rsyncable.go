package aifv

import (
	"sync"

	"github.com/cespare/xxhash/v2"
)

// A cutter finds the places at which an Rsyncable Writer ends its frame. Each depends only on the
// 64 bytes before it, so soon after an edit the cuts fall where they did before, and from there
// on the output is the same. A new group would not be enough for that: the checksum of a block
// depends on its position in the frame, which an insertion shifts.
type cutter struct {
	size int // of the frame so far, counted up to minCutSize
	hash uint64
}

const (
	// Each cut loses the history, and an edit changes all the output up to the next cut. To
	// balance the two, a frame has at least minCutSize bytes, and after those it ends at each byte
	// with a chance of one in 1<<cutBits. That makes 2 MiB on average.
	minCutSize = 1 << 20
	cutBits    = 20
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
	hashes, hash := byteHashes(), c.hash
	for i, b := range p[skipped:] {
		// A byte has been shifted out of the hash after 64 steps.
		if hash = hash<<1 + hashes[b]; hash < 1<<(64-cutBits) {
			*c = cutter{}
			return skipped + i + 1, true
		}
	}
	c.hash = hash
	return len(p), false
}
