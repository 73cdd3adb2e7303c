package values

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/internal/word"
)

// A ranker finds the distinct values of an array. Its zero value is ready.
type ranker struct {
	values []uint64 // in the order in which they first occur
	slots  []uint32 // a hash table of indexes into values, plus one
	shift  uint     // takes a hash to a slot
	keys   []uint64 // the values in sorted order
	ranks  []uint16 // by index into values

	indexes []byte // for an estimate that counts the values of a whole array
}

// index gives each of the elements, which are whole, the number of its value in the
// order of first occurrence, as two bytes of indexes. It returns the number of distinct
// values, or 0 if that is over limit ≤ maxDistinct.
func (r *ranker) index(indexes, elements []byte, size, limit int) (distinct int) {
	slotBits := bits.Len(uint(2*limit + 1))
	r.slots = slices.Grow(r.slots[:0], 1<<slotBits)[:1<<slotBits]
	clear(r.slots)
	r.shift = uint(64 - slotBits)
	slots, values, shift := r.slots, slices.Grow(r.values[:0], limit), r.shift
	r.values = values

	// Values that were chosen to collide would take quadratic time without this bound.
	probes := 4 * len(elements) / size
	for at, to := 0, 0; at < len(elements); at, to = at+size, to+2 {
		var value uint64
		if size == 8 {
			value = word.Load(elements, at)
		} else {
			value = uint64(binary.LittleEndian.Uint32(elements[at:]))
		}
		slot := hashValue(value) >> (shift % 64)
		index := slots[slot]
		for ; index != 0 && values[index-1] != value; index = slots[slot] {
			slot, probes = (slot+1)&uint64(len(slots)-1), probes-1
			if probes < 0 {
				return 0
			}
		}
		if index == 0 {
			if len(values) == limit {
				return 0
			}
			values = append(values, value)
			index = uint32(len(values))
			slots[slot] = index
		}
		binary.LittleEndian.PutUint16(indexes[to:], uint16(index-1))
	}
	r.values = values
	return len(values)
}

// hashValue folds first, since floats differ mostly in their top bits.
func hashValue(value uint64) uint64 { return (value ^ value>>32) * 0x9e3779b97f4a7c15 }

// CountRepeats returns about how many elements equal an earlier one.
func CountRepeats(elements []byte, size int) (repeats int) {
	const slotBits = 10
	var seen [1 << slotBits]uint16
	unused := uint(64 - 8*size)
	for at := 0; at < len(elements)-7; at += size {
		hash := hashValue(word.Load(elements, at) << (unused % 64))
		slot, check := hash>>(64-slotBits), uint16(hash>>32)|1
		if seen[slot] == check {
			repeats++
		}
		seen[slot] = check
	}
	return repeats
}

// rank follows index. It fills table with the values in ascending order, little-endian,
// and turns indexes into ranks of h.rankSize() bytes each, which it returns.
func (r *ranker) rank(table, indexes []byte, h header) []byte {
	size := h.ElementSize
	unused := uint(64 - 8*size)
	number := func(value uint64) uint64 { // with its sign in the top bit
		if h.BigEndian {
			return bits.ReverseBytes64(value)
		}
		return value << unused
	}
	// Negative integers mostly start with a byte of ones, and negative floats seldom do.
	// Floats run the other way below zero.
	reversed := ^uint64(0) >> 1 >> unused << unused
	if slices.ContainsFunc(r.values, func(value uint64) bool { return number(value)>>56 == 0xff }) {
		reversed = 0
	}
	order := func(x uint64) uint64 { return x ^ -(x>>63)&reversed }

	r.keys = r.keys[:0]
	for _, value := range r.values {
		r.keys = append(r.keys, order(number(value))^1<<63)
	}
	slices.Sort(r.keys)
	r.ranks = slices.Grow(r.ranks[:0], len(r.keys))[:len(r.keys)]
	for rank, key := range r.keys {
		x := order(key ^ 1<<63)
		value := x >> unused
		word.StoreLow(table[rank*size:], value, size)
		if h.BigEndian {
			value = bits.ReverseBytes64(x)
		}
		r.ranks[r.find(value)] = uint16(rank)
	}

	ranks, count := r.ranks, len(indexes)/2
	if h.rankSize() == 1 {
		for i := range count {
			indexes[i] = byte(ranks[indexes[2*i]])
		}
		return indexes[:count]
	}
	for rest := indexes; len(rest) >= 2; rest = rest[2:] {
		binary.LittleEndian.PutUint16(rest, ranks[binary.LittleEndian.Uint16(rest)])
	}
	return indexes
}

// find returns the index of a value that index has seen.
func (r *ranker) find(value uint64) uint32 {
	slot := hashValue(value) >> (r.shift % 64)
	for r.values[r.slots[slot]-1] != value {
		slot = (slot + 1) & uint64(len(r.slots)-1)
	}
	return r.slots[slot] - 1
}

// merge fills elements, whose last bytes are their ranks, from table, which it may
// change. It returns false if a rank is past the table.
func merge(elements, table []byte, h header) bool {
	size, rankSize := h.ElementSize, h.rankSize()
	if h.BigEndian {
		planes.SwapBytes(table, table, size)
	}
	// An element is longer than its rank, so writing never overtakes reading.
	ranks := elements[len(elements)-len(elements)/size*rankSize:]
	for at, next := 0, 0; next < len(ranks); at, next = at+size, next+rankSize {
		from := int(ranks[next])
		if rankSize == 2 {
			from |= int(ranks[next+1]) << 8
		}
		from *= size
		if from >= len(table) {
			return false
		}
		if size == 8 {
			word.Store(elements, at, word.Load(table, from))
		} else {
			*(*[4]byte)(elements[at:]) = [4]byte(table[from:])
		}
	}
	return true
}
