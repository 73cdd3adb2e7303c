package pipeline

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// Grow returns p with room for n more bytes. It allocates only for what is needed now, and
// never more than limit bytes, which must be enough.
func Grow(p []byte, n, limit int) []byte {
	need := len(p) + n
	if need <= cap(p) {
		return p
	}
	// A capacity is a power of two and a margin. The margin takes the headers of data that
	// does not compress, or the message that carries a group past FlushedGroupSize.
	const smallest, maxMargin = 1 << 10, 32 << 10
	withMargin := func(size int) int { return size + min(size/8, maxMargin) }
	size := 1 << (bits.Len(uint(max(need, smallest))) - 1)
	if withMargin(size) < need {
		size *= 2
	}
	return buffer.WithCapacity(p, min(withMargin(size), limit))
}

// A Usage tells a Writer or Reader when to give up memory that it took for a large input.
// It sees the data as a series of uses, each of them a stream or a part of a long one.
type Usage struct {
	size    int64 // of the current use
	largest int64 // of any use since memory was last given up

	// tinyUses counts the latest uses in a row that were tiny, and smallBytes adds up the latest
	// in a row that were small. The constants below define both words.
	tinyUses   int
	smallBytes int64
}

// Memory is given up only where taking it again would be rare or comparatively cheap, so a mix of
// large and small inputs keeps it.
const (
	// Memory for uses of up to keptUseSize bytes is not worth giving up.
	keptUseSize = 256 << 10
	// It is given up after maxTinyUses that each have under 1/tinyDivisor of the largest use.
	tinyDivisor, maxTinyUses = 32, 16
	// It is also given up after uses that each have under 1/smallDivisor of the largest, once they add
	// up to maxSmallMultiple times that. This is for a flushed stream that began with a large message.
	smallDivisor, maxSmallMultiple = 3, 8
)

// Add counts n bytes of the current use.
func (u *Usage) Add(n int) { u.size += int64(n) }

// End ends the current use, and reports whether the memory should be given up. The caller must
// then do so.
func (u *Usage) End() (release bool) {
	u.next()
	release = u.excessive()
	if release {
		*u = Usage{}
	}
	return release
}

// next ends the current use and starts another.
func (u *Usage) next() {
	size := u.size
	u.size, u.largest = 0, max(u.largest, size)
	u.tinyUses++
	if size >= u.largest/tinyDivisor {
		u.tinyUses = 0
	}
	u.smallBytes += size
	if size >= u.largest/smallDivisor {
		u.smallBytes = 0
	}
}

// excessive reports whether the memory has long been more than the uses need.
func (u *Usage) excessive() bool {
	return u.largest > keptUseSize && (u.tinyUses >= maxTinyUses || u.smallBytes/maxSmallMultiple >= u.largest)
}
