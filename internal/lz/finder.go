package lz

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// A Finder finds long repeats at any distance in a group, in a small part of the time that
// parsing takes. It keeps only the anchors: positions that their next few bytes choose. Two
// copies of a string have their anchors in the same places, so no period can hide a repeat.
// Its zero value is ready.
type Finder struct {
	// table has the latest anchor for each hash of a key. Its position is in the high 24 bits,
	// and eight more bits of the hash spare most false look-ups a visit to the group.
	table   []uint32
	spare   []uint32
	offsets []uint16 // the memory for list
}

const (
	// AnchorSpacing is the usual mean distance between anchors. With WideSpacing every other one is
	// kept, which misses more of the short repeats.
	AnchorSpacing, WideSpacing = 128, 256
	// KeySize is how many bytes from an anchor must recur. It is enough to tell the places in
	// a few MiB of DNA apart.
	KeySize = 12

	// A position is an anchor if the top byte of the hash of its next anchorSize bytes, as a signed
	// number, is above a limit. Zeros are not.
	anchorSize       = 8
	anchorMultiplier = 0x2c1b3c6d

	// Anchors are marked markWords words at a time, each of which covers markBits positions.
	markWords, markBits = 32, 64
)

// Reset starts a group.
func (f *Finder) Reset() { f.table = f.table[:0] }

// Find appends the repeats in group[start:], in order and without overlap. Each is at least
// KeySize long and as long as can be. Calls for one group must come in ascending order. spacing is
// AnchorSpacing or WideSpacing, and may differ from call to call.
func (f *Finder) Find(repeats []Match, group []byte, start, spacing int) []Match {
	f.fit(group)
	w, covered := windowOf(group), start
	var memory [markWords]uint64
	for at := start; ; {
		marks := memory[:max(min((len(group)-KeySize-at)/markBits, markWords), 0)]
		if len(marks) == 0 {
			return repeats
		}
		markAnchors(marks, group[at:][:len(marks)*markBits+anchorSize-1], int32(math.MaxInt8-256/spacing))
		for _, offset := range f.list(marks) {
			anchor := at + int(offset)
			if anchor < covered {
				continue
			}
			distance := f.insert(w, anchor)
			if distance <= 0 {
				continue
			}
			if end := exactMatchEnd(group, anchor, distance); end-anchor >= KeySize {
				repeats = append(repeats, Match{uint32(w.matchStart(anchor, distance, covered)), uint32(end), uint32(distance)})
				covered = end
			}
		}
		at = max(at+len(marks)*markBits, covered)
	}
}

// list returns the positions of the bits that are set in marks. Few words have more than two such
// bits, so it writes two positions for every word and keeps only the real ones. That leaves few
// branches to be mispredicted.
func (f *Finder) list(marks []uint64) []uint16 {
	total := 0
	for _, mark := range marks {
		total += bits.OnesCount64(mark)
	}
	f.offsets = slices.Grow(f.offsets[:0], total+2)[:total+2]
	offsets, n := f.offsets, 0
	for i, mark := range marks {
		for end := n + bits.OnesCount64(mark); ; n += 2 {
			second := mark & (mark - 1)
			offsets[n], offsets[n+1] = uint16(i*markBits+bits.TrailingZeros64(mark)), uint16(i*markBits+bits.TrailingZeros64(second))
			mark = second & (second - 1)
			if mark == 0 {
				n = end
				break
			}
		}
	}
	return offsets[:n]
}

// insert puts an anchor in the table. It returns the distance to the one that it replaces if
// that probably has the same key, and otherwise 0.
func (f *Finder) insert(w window, anchor int) (distance int) {
	hash := (w.load64(anchor)*keyMultiplier + w.load64(anchor+KeySize-8)) * keyMultiplier
	slot, entry := &f.table[hash>>32*uint64(len(f.table))>>32], uint32(anchor)<<8|uint32(hash>>24)&0xff|1
	earlier := *slot
	*slot = entry
	return (anchor - int(earlier>>8)) * oneIf(byte(earlier) == byte(entry))
}

const keyMultiplier = 0x9e3779b97f4a7c15

// fit gives the table at least two slots for each anchor that the group is expected to have.
// It grows fourfold, so that moving the anchors takes little time in all.
func (f *Finder) fit(group []byte) {
	needed := 2*len(group)/AnchorSpacing + 1
	if needed <= len(f.table) {
		return
	}
	f.spare = append(f.spare[:0], f.table...)
	cleared(&f.table, max(needed, 4*len(f.table)))
	for _, entry := range f.spare {
		if entry != 0 {
			f.insert(windowOf(group), int(entry>>8))
		}
	}
}

// markAnchorsGo sets bit i%64 of marks[i/64] if position i of src is an anchor, and clears it
// otherwise. src has anchorSize-1 bytes more than the marks cover.
func markAnchorsGo(marks []uint64, src []byte, limit int32) {
	for i := range marks {
		window := (*[markBits + anchorSize - 1]byte)(src[i*markBits:])
		var mark uint64
		for at := range markBits {
			low, high := binary.LittleEndian.Uint32(window[at:]), binary.LittleEndian.Uint32(window[at+4:])
			if int32((low+2*high)*anchorMultiplier)>>24 > limit {
				mark |= 1 << at
			}
		}
		marks[i] = mark
	}
}
