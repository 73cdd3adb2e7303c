package fields

import (
	"bytes"
	"math"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/word"
)

// Until a column is complete, its number of pictures is not known. So its strings are ranked from
// firstString on, and their ranks are moved down at the end.
const firstString = firstPicture + maxPictures

// A stringTable finds the earlier strings of all the columns. An entry has a string's first place in the
// text, and is 0 if it is free:
//
//	bits 0-21: start   22-37: rank   38-45: column   46-55: length   56-63: eight bits of its hash
type stringTable []uint64

const (
	rankShift, keyShift = 22, 38
	// maxRanked is the longest string that is looked up.
	maxRanked = 1<<10 - 1
	// A string is looked for in maxProbes entries, and left out if those are taken.
	maxProbes = 4
)

// reset empties the table, and sizes it for about so many strings.
func (t *stringTable) reset(strings int) {
	const most = 1 << 17
	*t = buffer.Resize(*t, 1<<bits.Len(uint(min(2*strings, most-1)))+maxProbes)
	clear(*t)
}

// ends returns a value's first eight bytes and its last eight, with zeros for any that it lacks. With the length
// they are all of a value of up to 16 bytes. A slot can be read at the value.
func ends(text []byte, value span) (first, last uint64) {
	n := min(value.length, 8)
	mask := uint64(1)<<(8*n) - 1
	return word.Load(text, int(value.start)) & mask, word.Load(text, int(value.start+value.length-n)) & mask
}

func hashOf(text []byte, value span) uint64 {
	first, last := ends(text, value)
	return hashWithEnds(text, value, first, last)
}

func hashWithEnds(text []byte, value span, first, last uint64) uint64 {
	hash := first + uint64(value.length)
	for at := value.start + 8; at+8 < value.start+value.length; at += 8 {
		hash = bits.RotateLeft64(hash, 23) + word.Load(text, int(at))*hashMultiplier
	}
	high, low := bits.Mul64(hash^hashMultiplier, last^0xc2b2ae3d27d4eb4f)
	return (high ^ low) * hashMultiplier
}

// rank returns the rank of a string that a column has had before. Otherwise it returns newString, and
// enters the string with the rank next, if that fits.
func (t stringTable) rank(text []byte, value span, column uint8, next int) uint16 {
	if value.length > maxRanked {
		return newString
	}
	first, last := ends(text, value)
	hash := hashWithEnds(text, value, first, last) + uint64(column)*hashMultiplier
	key := uint64(column) | uint64(value.length)<<8 | hash>>24&0xff<<18
	entries := t[hash>>32*uint64(len(t)-maxProbes)>>32:][:maxProbes]
	for i, entry := range entries {
		if entry>>keyShift == key {
			earlier := span{uint32(entry % (1 << rankShift)), value.length}
			itsFirst, itsLast := ends(text, earlier)
			if itsFirst == first && itsLast == last && (value.length <= 16 || bytes.Equal(value.of(text), earlier.of(text))) {
				return uint16(entry >> rankShift)
			}
		}
		if entry == 0 {
			if next <= math.MaxUint16 {
				entries[i] = key<<keyShift | uint64(next)<<rankShift | uint64(value.start)
			}
			break
		}
	}
	return newString
}
