package aifv

import (
	"slices"
	"sync"
)

// Each sequential reader of a ReaderAt needs one block to stay in its cache.
const (
	maxCachedBlocks = 32
	maxCachedBytes  = 32 << 20
)

// A blockCache holds the decoded blocks that were used last. It is safe for
// concurrent use.
type blockCache struct {
	mu     sync.Mutex
	blocks []cachedBlock // the most recently used last
	bytes  int
}

type cachedBlock struct {
	start int64 // in the decoded data
	data  []byte
}

// read copies to p from the block that holds offset off. It returns 0 if it has
// no such block.
func (c *blockCache) read(p []byte, off int64) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	for i, b := range slices.Backward(c.blocks) {
		if off >= b.start && off-b.start < int64(len(b.data)) {
			c.blocks = append(slices.Delete(c.blocks, i, i+1), b)
			return copy(p, b.data[off-b.start:])
		}
	}
	return 0
}

// add takes ownership of data. It returns a buffer that it has evicted, if any, for
// the caller to reuse.
func (c *blockCache) add(start int64, data []byte) (spare []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if slices.ContainsFunc(c.blocks, func(b cachedBlock) bool { return b.start == start }) {
		return data
	}
	c.blocks = append(c.blocks, cachedBlock{start, data})
	c.bytes += cap(data)
	for len(c.blocks) > maxCachedBlocks || c.bytes > maxCachedBytes {
		spare = c.blocks[0].data
		c.bytes -= cap(spare)
		c.blocks = slices.Delete(c.blocks, 0, 1)
	}
	return spare
}
