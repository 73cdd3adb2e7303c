package fields

import (
	"math"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/word"
)

// Text is searched a chunk at a time, in three steps: a mask has a bit for each byte of some class,
// arithmetic on masks marks the places that are wanted, and those become a list of positions.
const (
	maskBits   = 64
	chunkMasks = 128
	chunkSize  = chunkMasks * maskBits
)

// A classTable has eight bits for each ASCII byte. Other bytes have none.
type classTable [128]byte

// classes has, for each bit of a classTable, the mask of some 64 bytes that have it.
type classes [8]uint64

// classifyGo fills dst from text, which has maskBits bytes for each.
func classifyGo(dst []classes, text []byte, table *classTable) {
	var all [256]byte
	copy(all[:], table[:])
	for i := range dst {
		var rows classes
		for j := range rows {
			t := (*[8]byte)(text[i*maskBits+8*j:])
			rows[j] = uint64(all[t[0]]) | uint64(all[t[1]])<<8 | uint64(all[t[2]])<<16 | uint64(all[t[3]])<<24 |
				uint64(all[t[4]])<<32 | uint64(all[t[5]])<<40 | uint64(all[t[6]])<<48 | uint64(all[t[7]])<<56
		}
		for class := range dst[i] {
			var mask uint64
			for j, row := range &rows {
				mask |= gatherBits(row>>class) << (8 * j)
			}
			dst[i][class] = mask
		}
	}
}

const lowBits = 0x0101010101010101

// gatherBits returns the lowest bits of eight bytes.
func gatherBits(w uint64) uint64 { return w & lowBits * 0x0102040810204080 >> 56 }

// markGo sets masks to the places of a value in text, which has maskBits bytes for each.
func markGo(masks []uint64, text []byte, value byte) {
	const low = 0x7f * lowBits
	for i := range masks {
		var mask uint64
		for at := 0; at < maskBits; at += 8 {
			w := word.Load(text, i*maskBits+at) ^ lowBits*uint64(value)
			mask |= gatherBits(^(w&low+low|w)>>7) << at
		}
		masks[i] = mask
	}
}

// positions is the memory for the positions in a chunk. Listing them may write past the last.
type positions [chunkSize + maskBits]uint32

// listGo fills dst with first plus the number of each bit that is set in masks, and returns their count.
// It writes them in fours, which leaves fewer branches to be mispredicted.
func listGo(dst *positions, masks []uint64, first uint32) (n int) {
	for _, mask := range masks {
		end := n + bits.OnesCount64(mask)
		for ; n < end; n += 4 {
			four := (*[4]uint32)(dst[n:])
			for k := range four {
				four[k], mask = first+uint32(bits.TrailingZeros64(mask)), mask&(mask-1)
			}
		}
		n, first = end, first+maskBits
	}
	return n
}

// A positionFinder is the memory for listing the places of a byte.
type positionFinder struct {
	masks     [chunkMasks]uint64
	positions positions
}

// find returns the places of a value in a chunk, counted from first. It reads up to maskBits bytes past the chunk.
func (f *positionFinder) find(chunk []byte, value byte, first uint32) []uint32 {
	masks := f.masks[:(len(chunk)+maskBits-1)/maskBits]
	mark(masks, chunk[:len(masks)*maskBits], value)
	masks[len(masks)-1] &= math.MaxUint64 >> (-uint(len(chunk)) % maskBits)
	return f.positions[:list(&f.positions, masks, first)]
}
