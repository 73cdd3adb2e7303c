package seek

import (
	"slices"
	"sync"
)

// Each sequential reader of a ReaderAt needs one group to stay in its cache. maxCachedBytes is
// enough for two readers of the longest groups, along with their Decoders.
const (
	maxCachedGroups = 32
	maxCachedBytes  = 64 << 20
)

// A groupCache holds the groups that were used last. It is safe for concurrent use.
type groupCache struct {
	mu     sync.Mutex
	groups []*cachedGroup // the most recently used last
	bytes  int
	spare  []byte     // the memory of an evicted group
	passed checkpoint // the start of the latest group that was read whole, and so not cached
}

// A cachedGroup is a group that is decoded as far as it has been read.
type cachedGroup struct {
	extent
	// The cache's lock guards these.
	users int
	bytes int // the group's share of groupCache.bytes

	mu     sync.Mutex
	data   []byte       // the verified start of the group
	reader *groupReader // is at the block after data, or nil
}

// find returns the group that holds offset off, for the caller to release. If it has none, it
// returns the latest place up to off where it knows that a group starts, which is from or later.
func (c *groupCache) find(off int64, from checkpoint) (*cachedGroup, checkpoint) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.passed.decoded > from.decoded && c.passed.decoded <= off {
		from = c.passed
	}
	for i, g := range slices.Backward(c.groups) {
		switch {
		case g.start.decoded > off:
		case g.end() > off:
			return c.use(i), from
		case g.start.decoded > from.decoded:
			from = g.start
		}
	}
	return nil, from
}

// pass notes the start of a group that is not to be cached.
func (c *groupCache) pass(start checkpoint) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.passed = start
}

// add returns the group with an extent, for the caller to release. It takes over r, which has
// just located that extent.
func (c *groupCache) add(e extent, r *groupReader) *cachedGroup {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.groups, func(g *cachedGroup) bool { return g.extent == e }); i >= 0 {
		r.close()
		return c.use(i)
	}
	g := &cachedGroup{extent: e, users: 1, reader: r}
	if cap(c.spare) <= 2*e.size {
		g.data, c.spare = c.spare[:0], nil
	}
	c.groups = append(c.groups, g)
	return g
}

// use makes a group the most recently used, and counts a user of it.
func (c *groupCache) use(i int) *cachedGroup {
	g := c.groups[i]
	c.groups = append(slices.Delete(c.groups, i, i+1), g)
	g.users++
	return g
}

// release ends a use of g, which now holds the given number of bytes. It evicts the oldest groups
// that no longer fit and are not in use.
func (c *groupCache) release(g *cachedGroup, bytes int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	g.users--
	c.bytes, g.bytes = c.bytes+bytes-g.bytes, bytes
	for i := 0; i < len(c.groups) && (len(c.groups) > maxCachedGroups || c.bytes > maxCachedBytes); {
		old := c.groups[i]
		if old.users > 0 {
			i++
			continue
		}
		c.groups, c.bytes, c.spare = slices.Delete(c.groups, i, i+1), c.bytes-old.bytes, old.data
		old.reader.close()
	}
}
