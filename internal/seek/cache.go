package seek

import (
	"container/list"
	"math"
	"slices"
	"sort"
	"sync"
)

// Each group counts as at least minCharge bytes, which bounds the number of groups too.
const minCharge = 16 << 10

// A cache holds the groups that were used last, up to a number of bytes. It never evicts the latest
// or one that is in use. It is safe for concurrent use.
//
// It also follows the readers that go through the data in order. Each takes the input that it has read
// ahead from one group to the next, and frees the groups that it has read all of.
type cache struct {
	limit int64

	mu      sync.Mutex
	groups  []*group  // in the order of the data
	recent  list.List // of the same, the most recently used last
	bytes   int64
	readers int    // groups that hold a groupReader or input that was read ahead
	spare   []byte // the memory of an evicted group
}

// A group is decoded as far as it has been read.
type group struct {
	extent

	// The cache's lock guards these.
	element *list.Element
	users   int
	bytes   int64 // the group's share of cache.bytes
	reading bool  // it counts towards cache.readers
	kept    bool  // it has data
	readTo  int   // where in the group the latest read ended
	given   int64 // how many bytes it has given out
	trail   trail // of the latest reader to come through

	mu     sync.Mutex
	data   []byte       // the verified start of the group
	reader *groupReader // is at the block after data, or nil
}

// A trail is what a reader that goes on to the next group takes with it.
type trail struct {
	origin int64 // the offset at which it began to read in order, or 0 if there is no trail
	window       // has a buffer only if input was read ahead
}

// A visit is one read of a group.
type visit struct {
	*group
	skip    int  // where in the group the read starts
	inOrder bool // the read goes on where another ended
	from    trail
	memory  []byte // may serve for the group's data
	// Reading ahead should take no more than share bytes, and stop at the offset from which others have read.
	share, stop int64
}

// search returns the index of the last group that starts at or before off, or -1.
func (c *cache) search(off int64) int {
	return sort.Search(len(c.groups), func(i int) bool { return c.groups[i].start.decoded > off }) - 1
}

// nearest returns the last group that starts at or before off, or the zero extent.
func (c *cache) nearest(off int64) extent {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := c.search(off); i >= 0 {
		return c.groups[i].extent
	}
	return extent{}
}

// enter starts a read at offset off of the group with an extent, which it adds if need be. The
// caller must leave it.
func (c *cache) enter(e extent, off int64) visit {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := c.search(e.start.decoded)
	if i < 0 || c.groups[i].start.decoded != e.start.decoded {
		i++
		c.groups = slices.Insert(c.groups, i, &group{extent: e})
		c.groups[i].element = c.recent.PushBack(c.groups[i])
	}
	g := c.groups[i]
	g.users++
	c.recent.MoveToBack(g.element)
	v := visit{group: g, skip: int(off - e.start.decoded), share: c.limit / 4 / int64(c.readers+1), stop: math.MaxInt64}
	v.inOrder = v.skip > 0 && v.skip == g.readTo
	if i+1 < len(c.groups) && c.groups[i+1].kept {
		v.stop = c.groups[i+1].start.offset
		if origin := c.groups[i+1].trail.origin; origin > g.start.offset {
			v.stop = origin
		}
	}
	if v.skip == 0 && i > 0 {
		c.takeOver(&v, c.groups[i-1])
	}
	if !g.kept && cap(c.spare) <= 2*g.size {
		v.memory, c.spare = c.spare, nil
	}
	return v
}

// takeOver lets a visit to the start of a group go on from the group before, if a read has just finished that.
func (c *cache) takeOver(v *visit, before *group) {
	if before.users > 0 || before.readTo < before.size || before.end().decoded != v.start.decoded {
		return
	}
	v.inOrder, v.from, before.trail = true, before.trail, trail{origin: before.trail.origin}
	if before.given >= int64(before.size) && !v.kept {
		c.evict(before)
	} else {
		c.charge(before, before.bytes-int64(cap(v.from.buffer)), false)
	}
}

// leave ends a visit that has given out n bytes. left replaces the group's trail, unless it has no
// origin. The caller holds the group's lock. leave evicts the oldest groups that no longer fit.
func (c *cache) leave(v *visit, n int, left trail) {
	c.mu.Lock()
	defer c.mu.Unlock()
	g := v.group
	g.users--
	g.kept, g.readTo, g.given = len(g.data) > 0, v.skip+n, g.given+int64(n)
	if left.origin > 0 {
		g.trail = left
	}
	if v.memory != nil {
		c.spare = v.memory
	}
	c.charge(g, int64(cap(g.data)+cap(g.trail.buffer)+g.reader.memory()), g.reader != nil || g.trail.buffer != nil)
	for e := c.recent.Front(); c.bytes > c.limit && e != c.recent.Back(); {
		old := e.Value.(*group)
		e = e.Next()
		if old.users == 0 {
			c.evict(old)
		}
	}
}

// charge notes how many bytes a group now holds, and whether some are a reader's.
func (c *cache) charge(g *group, bytes int64, reading bool) {
	c.uncharge(g)
	g.bytes, g.reading = max(bytes, minCharge), reading
	c.bytes += g.bytes
	if reading {
		c.readers++
	}
}

func (c *cache) uncharge(g *group) {
	c.bytes -= g.bytes
	if g.reading {
		c.readers--
	}
}

// evict removes a group that is not in use.
func (c *cache) evict(g *group) {
	i := c.search(g.start.decoded)
	c.groups = slices.Delete(c.groups, i, i+1)
	c.recent.Remove(g.element)
	c.uncharge(g)
	g.reader.close()
	if g.data != nil {
		c.spare = g.data[:0]
	}
}
