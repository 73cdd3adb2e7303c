package aifv

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/buffer"
)

// grow returns p with room for n more bytes. It allocates only for what is needed now, and
// never more than limit bytes, which must be enough.
func grow(p []byte, n, limit int) []byte {
	need := len(p) + n
	if need <= cap(p) {
		return p
	}
	// A capacity is a power of two and a margin. The margin takes the headers of data that
	// does not compress, or the message that carries a group past flushedGroupSize.
	const smallest, maxMargin = 1 << 10, 32 << 10
	withMargin := func(size int) int { return size + min(size/8, maxMargin) }
	size := 1 << (bits.Len(uint(max(need, smallest))) - 1)
	if withMargin(size) < need {
		size *= 2
	}
	return buffer.WithCapacity(p, min(withMargin(size), limit))
}

// A usage tells a Writer or Reader when to give up memory that it took for a large input.
// It sees the data as a series of uses, each of them a stream or a part of a long one.
type usage struct {
	size    int64 // of the current use
	largest int64 // of any use since memory was last given up
	small   int   // how many uses in a row have been much smaller than that
}

const (
	// Memory for uses of up to keptUseSize bytes is not worth giving up.
	keptUseSize = 256 << 10
	// A use is small if it has under a third of the largest one's bytes. Even a group that
	// a Flush has ended is then small beside a message of 1 MiB.
	smallUseDivisor = 3
	// Waiting for this many small uses keeps the memory where large ones are common.
	maxSmallUses = 16
)

func (u *usage) add(n int) { u.size += int64(n) }

// end ends the current use, and reports whether the memory should be given up.
func (u *usage) end() (release bool) {
	size := u.size
	u.size, u.largest = 0, max(u.largest, size)
	if u.largest <= keptUseSize || size >= u.largest/smallUseDivisor {
		u.small = 0
	} else if u.small++; u.small == maxSmallUses {
		*u = usage{}
		return true
	}
	return false
}
