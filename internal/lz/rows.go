package lz

import "math/bits"

// A Table is the shape of a hash table for the lazy and the optimal parser.
type Table struct {
	Hashed  int // how many bytes a hash covers, from 3 to 24
	RowBits int // the logarithm of the most rows, each of 16 bytes
}

// A row has the latest positions whose hashes chose it, the latest first. Above each position is
// a tag of eight more bits of its hash, which spares most false candidates a visit to the group.
type row [4]uint32

const (
	positionMask = 1<<24 - 1
	// insertBatch is how many positions go in a table at a time, so that the waits for their
	// rows overlap. A large table is otherwise several times as slow.
	insertBatch = 32
)

// A rowTable gives each position the latest earlier ones that probably start with the same bytes.
type rowTable struct {
	Table
	rows     []row
	inserted int // the positions before this are in the table, or were left out
	// found has what the rows held just before the latest positions went in, with their own tags
	// cancelled. An entry with another tag is thus larger than any position.
	found  [insertBatch]row
	hashes [insertBatch]uint64
	// fetched is a sum of entries, which keeps the compiler from dropping the loads of their rows.
	fetched uint32
}

// fit gives the table an entry for each of size positions, if it may have that many.
func (t *rowTable) fit(size int) { t.rows = grown(t.rows, tableBits(size/len(row{}), t.RowBits)) }

// candidates returns earlier positions for one of the last insertBatch positions that went in.
// Those that are not below it are to be ignored.
func (t *rowTable) candidates(at int) *row { return &t.found[uint(at)%insertBatch] }

// insert adds the positions up to end. One whose hash would pass the end of the group waits for
// the next piece.
func (t *rowTable) insert(group []byte, end int) {
	end = min(end, len(group)+1-max(t.Hashed, searchMargin))
	rows, shift := t.rows, uint(64-bits.TrailingZeros(uint(len(t.rows))))%64
	for t.inserted < end {
		first, fetched := t.inserted, t.fetched
		hashes := t.hashes[:min(end-first, insertBatch)]
		hashFrom(hashes, windowOf(group), first, t.Hashed)
		for _, hash := range hashes {
			fetched += rows[hash>>shift][0]
		}
		for i, hash := range hashes {
			r, found, tag := &rows[hash>>shift], t.candidates(first+i), tagOf(hash)
			a, b, c, d := r[0], r[1], r[2], r[3]
			r[0], r[1], r[2], r[3] = tag|uint32(first+i), a, b, c
			found[0], found[1], found[2], found[3] = a^tag, b^tag, c^tag, d^tag
		}
		t.inserted, t.fetched = first+len(hashes), fetched
	}
}

// tagOf does not depend on the number of rows, so a tag stays right as they grow.
func tagOf(hash uint64) uint32 { return uint32(hash>>8) &^ positionMask }

// hashFrom sets hashes to those of the positions from first on. It reads the hashed bytes of each
// as words that may overlap, and at least four bytes.
func hashFrom(hashes []uint64, w window, first, hashed int) {
	switch {
	case hashed < 4:
		for i := range hashes {
			hashes[i] = mix(uint64(w.load32(first+i) << 8))
		}
	case hashed <= 8:
		for i := range hashes {
			hashes[i] = mix(uint64(w.load32(first+i))<<32 | uint64(w.load32(first+i+hashed-4)))
		}
	default:
		middle, last := first+hashed/2-4, first+hashed-8
		for i := range hashes {
			hashes[i] = mix(mix(mix(w.load64(first+i))+w.load64(middle+i)) + w.load64(last+i))
		}
	}
}

// mix makes every bit of the result's high half depend on every bit of x. One product would not,
// and would crowd smooth data such as audio into few rows.
func mix(x uint64) uint64 {
	x *= shortMultiplier
	return (x ^ x>>32) * shortMultiplier
}
