package shuffle

import (
	"encoding/binary"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/word"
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
	if onesCount(mask) != count || len(data)%8 != 0 && mask[len(mask)-1]>>(len(data)%8) != 0 {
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

// close moves the marked bytes of w to its bottom.
func (s *squeeze) close(w uint64) uint64 {
	w &= s.marked
	moving := w & s.moves[0]
	w = w ^ moving | moving>>8
	moving = w & s.moves[1]
	w = w ^ moving | moving>>16
	moving = w & s.moves[2]
	return w ^ moving | moving>>32
}

// open undoes close, and fills the gaps from values.
func (s *squeeze) open(w, values uint64) uint64 {
	w ^= (w<<32 ^ w) & s.moves[2]
	w ^= (w<<16 ^ w) & s.moves[1]
	w ^= (w<<8 ^ w) & s.moves[0]
	return (w^values)&s.marked ^ values
}

// marksOf has a bit for each byte of w that is not zero. The multiplication gathers
// their top bits.
func marksOf(w uint64) byte {
	return byte((w&^highBits + ^uint64(highBits) | w) & highBits * 0x0002040810204081 >> 56)
}

func splitSparseGo(others, mask, src []byte, value byte) (kept int) {
	values, i := lowBits*uint64(value), 0
	for ; i < len(src)/8; i++ {
		w := word.Load(src, 8*i)
		marks := marksOf(w ^ values)
		mask[i] = marks
		word.Store(others, kept, squeezes[marks].close(w))
		kept += int(markCounts[marks])
	}
	if i < len(mask) {
		w := word.LoadPadded(src[8*i:], values)
		mask[i] = marksOf(w ^ values)
		word.StoreLow(others[kept:], squeezes[mask[i]].close(w), 8)
		kept += int(markCounts[mask[i]])
	}
	return kept
}

func mergeSparseGo(dst, mask, others []byte, value byte) {
	values := lowBits * uint64(value)
	for len(dst) >= 64 {
		// A fixed window on the other bytes needs no bounds checks. Near their end it is a copy.
		var window *[72]byte
		if len(others) >= len(window) {
			window = (*[72]byte)(others)
		} else {
			window = new([72]byte)
			copy(window[:], others)
		}
		others = others[merge64((*[64]byte)(dst), (*[8]byte)(mask), window, values):]
		dst, mask = dst[64:], mask[8:]
	}
	for i, marks := range mask {
		word.StoreLow(dst[8*i:], squeezes[marks].open(word.LoadPadded(others, 0), values), 8)
		others = others[markCounts[marks]:]
	}
}

// merge64 is mergeSparseGo for 64 bytes. It returns how many of the others it used.
func merge64(dst *[64]byte, mask *[8]byte, others *[72]byte, values uint64) (used uint) {
	if *mask == [8]byte{} {
		for i := 0; i < len(dst); i += 8 {
			word.Store(dst[:], i, values)
		}
		return 0
	}
	for i, marks := range mask {
		word.Store(dst[:], 8*i, squeezes[marks].open(word.Load(others[:], int(used%64)), values))
		used += uint(markCounts[marks])
	}
	return used
}

// onesCount returns how many places a mask marks.
func onesCount(mask []byte) int {
	read, n := onesCountVector(mask)
	for mask = mask[read:]; len(mask) >= 16; mask = mask[16:] {
		n += bits.OnesCount64(binary.LittleEndian.Uint64(mask)) + bits.OnesCount64(binary.LittleEndian.Uint64(mask[8:]))
	}
	for _, b := range mask {
		n += bits.OnesCount8(b)
	}
	return n
}
