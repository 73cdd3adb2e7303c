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

// classifyGo fills dst from text, which has maskBits bytes for each. It looks up the classes of the bytes, and
// transposes first the bits of each eight and then the bytes of those words.
func classifyGo(dst []classes, text []byte, table *classTable) {
	var all [256]byte
	copy(all[:], table[:])
	for i := range dst {
		c := &dst[i]
		for j := range c {
			t := (*[8]byte)(text[i*maskBits+8*j:])
			c[j] = transposeBits(uint64(all[t[0]]) | uint64(all[t[1]])<<8 | uint64(all[t[2]])<<16 | uint64(all[t[3]])<<24 |
				uint64(all[t[4]])<<32 | uint64(all[t[5]])<<40 | uint64(all[t[6]])<<48 | uint64(all[t[7]])<<56)
		}
		for j := 0; j < len(c); j += 4 {
			a, b := word.Swap8(c[j], c[j+1])
			x, y := word.Swap8(c[j+2], c[j+3])
			c[j], c[j+2] = word.Swap16(a, x)
			c[j+1], c[j+3] = word.Swap16(b, y)
		}
		for j := range len(c) / 2 {
			c[j], c[j+4] = c[j]&math.MaxUint32|c[j+4]<<32, c[j]>>32|c[j+4]&^math.MaxUint32
		}
	}
}

// transposeBits moves bit i of byte j to bit j of byte i, by exchanging squares of 1, 2 and 4 bits a side.
func transposeBits(w uint64) uint64 {
	change := (w ^ w>>7) & 0x00aa00aa00aa00aa
	w ^= change ^ change<<7
	change = (w ^ w>>14) & 0x0000cccc0000cccc
	w ^= change ^ change<<14
	change = (w ^ w>>28) & 0x00000000f0f0f0f0
	return w ^ change ^ change<<28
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
