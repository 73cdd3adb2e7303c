package fields

import "github.com/aifvzip/aifvzip/internal/word"

// integers are the numbers of a column, each less base and in size bytes. Eight bytes may be read at each.
type integers struct {
	data []byte
	size int
	base int64
}

func (n *integers) count() int { return len(n.data) / n.size }

// mask covers an integer.
func (n *integers) mask() uint64 { return 1<<(8*n.size) - 1 }

func (n *integers) at(i int) uint64 { return word.Load(n.data, i*n.size) & n.mask() }

// A reference predicts the numbers of a column from those of an earlier one: number i from number i+offset,
// or from the nearest to it. The integers are then written as their zigzagged differences from the prediction.
type reference struct {
	column int // its number, or 0 if there is no prediction
	offset int
}

// residual returns the zigzag of a difference of integers.
func (n *integers) residual(difference uint64) uint64 {
	unused := uint(64-8*n.size) % 64
	signed := int64(difference<<unused) >> unused
	return uint64(signed<<1 ^ signed>>63)
}

// relate replaces the integers with their residuals from a prediction, or with undo puts them back. It takes
// them in batches, since a load that overlaps the store before it is slow.
func (n *integers) relate(from *integers, offset int, undo bool) {
	var batch [batchSize*8 + 8]byte
	size, mask, fromMask, shift, last := n.size, n.mask(), from.mask(), uint64(from.base-n.base), from.count()-1
	for first, count := 0, n.count(); first < count; first += batchSize {
		data, at := n.data[first*size:], 0
		for i := first; i < min(first+batchSize, count); i++ {
			integer, predicted := word.Load(data, at)&mask, word.Load(from.data, min(max(i+offset, 0), last)*from.size)&fromMask+shift
			if undo {
				integer = predicted + (integer>>1 ^ -(integer & 1))
			} else {
				integer = n.residual(integer - predicted)
			}
			word.Store(batch[:], at, integer)
			at += size
		}
		copy(data, batch[:at])
	}
}
