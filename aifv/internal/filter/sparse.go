// Package filter rearranges bytes, reversibly, into parts that code better.
//
// A vector kernel does as much of a job as whole vectors cover and says how much
// that was. Its Go twin does the rest, or all of it where there is no kernel.
package filter

import (
	"encoding/binary"
	"math/bits"
)

// MaskSize returns the length of the mask of n bytes.
func MaskSize(n int) int { return (n + 7) / 8 }

// SplitSparse moves the bytes of src that are not value to the start of others,
// sets their bits in mask, low bit first, and returns how many there are. others
// is as long as src, and may be src itself.
func SplitSparse(others, mask, src []byte, value byte) int {
	others, mask = others[:len(src)], mask[:MaskSize(len(src))]
	read, kept := splitSparseVector(others, mask, src, value)
	return kept + splitSparseGo(others[kept:], mask[read/8:], src[read:], value)
}

// MergeSparse undoes SplitSparse in place: the other bytes are the last count of
// data. It returns false, with data unchanged, if mask does not mark exactly that
// many places in data.
func MergeSparse(data, mask []byte, count int, value byte) bool {
	mask = mask[:MaskSize(len(data))]
	if OnesCount(mask) != count || len(data)%8 != 0 && mask[len(mask)-1]>>(len(data)%8) != 0 {
		return false
	}
	// The other bytes still to come never outnumber the places left, so writing
	// never overtakes reading.
	written, next := mergeSparseVector(data, mask, len(data)-count, value)
	mergeSparseGo(data[written:], mask[written/8:], data[next:], value)
	return true
}

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// A squeeze closes the gaps between the marked bytes of a word without a branch.
// Each byte moves down by the gaps below it: first by 1 if their number is odd, then
// by 2, then by 4. moves has the bytes that take each of those steps.
type squeeze struct {
	marked uint64
	moves  [3]uint64
}

var squeezes, markCounts = func() (squeezes [256]squeeze, counts [256]uint8) {
	for marks := range squeezes {
		s := &squeezes[marks]
		for at := range 8 {
			if marks>>at&1 == 0 {
				continue
			}
			s.marked |= 0xff << (8 * at)
			gaps := at - int(counts[marks])
			for step := range s.moves {
				if gaps>>step&1 != 0 {
					s.moves[step] |= 0xff << (8 * (at - gaps%(1<<step)))
				}
			}
			counts[marks]++
		}
	}
	return squeezes, counts
}()

func splitSparseGo(others, mask, src []byte, value byte) (kept int) {
	values := lowBits * uint64(value)
	for i := range mask {
		word := loadPadded(src[8*i:], values)
		// The multiplication gathers the top bit of each byte that differs.
		differs := word ^ values
		differs = (differs&^highBits + ^uint64(highBits) | differs) & highBits
		marks := byte(differs * 0x0002040810204081 >> 56)
		mask[i] = marks

		s := &squeezes[marks]
		word &= s.marked
		word = word&^s.moves[0] | word&s.moves[0]>>8
		word = word&^s.moves[1] | word&s.moves[1]>>16
		word = word&^s.moves[2] | word&s.moves[2]>>32
		store(others[kept:], word, 8)
		kept += int(markCounts[marks])
	}
	return kept
}

func mergeSparseGo(dst, mask, others []byte, value byte) {
	values, next := lowBits*uint64(value), 0
	for i, marks := range mask {
		s, word := &squeezes[marks], loadPadded(others[next:], 0)
		word = word&^s.moves[2] | word<<32&s.moves[2]
		word = word&^s.moves[1] | word<<16&s.moves[1]
		word = word&^s.moves[0] | word<<8&s.moves[0]
		store(dst[8*i:], word&s.marked|values&^s.marked, 8)
		next += int(markCounts[marks])
	}
}

// OnesCount returns how many places a mask marks.
func OnesCount(mask []byte) (n int) {
	for ; len(mask) >= 16; mask = mask[16:] {
		n += bits.OnesCount64(binary.LittleEndian.Uint64(mask)) + bits.OnesCount64(binary.LittleEndian.Uint64(mask[8:]))
	}
	for _, b := range mask {
		n += bits.OnesCount8(b)
	}
	return n
}
