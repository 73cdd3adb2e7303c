//go:build !purego

package filter

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/format"
)

// Operands for VPSHUFB, which picks bytes within each 16-byte half of a vector.

// pickZero is the index that gives a zero.
const pickZero = 0x80

// By mask byte: packShuffles moves the marked bytes of eight to the front.
// spreadShuffles sends the last of eight to the marked places, and byte 8 to
// the others.
//
//lint:ignore U1000 the assembly reads them
var packShuffles, spreadShuffles = func() (pack, spread [256][8]byte) {
	for marks := range 256 {
		count, n := bits.OnesCount(uint(marks)), 0
		for i := range 8 {
			spread[marks][i] = 8
			if marks>>i&1 != 0 {
				pack[marks][n], spread[marks][i] = byte(i), byte(8-count+n)
				n++
			}
		}
	}
	return pack, spread
}()

// A sumShuffle drives the running sum at one distance. Each shuffle gives a byte
// the latest byte before it that is a multiple of the distance away, in some source.
type sumShuffle struct {
	within   [4][16]byte // its own half, 1, 2, 4 and 8 distances back
	previous [32]byte    // the 16 bytes before the vector
	carried  [32]byte    // the last result of previous, which repeats at the distance
}

var sumShuffles = func() (shuffles [format.MaxDistance + 1]sumShuffle) {
	for distance := 1; distance <= format.MaxDistance; distance++ {
		s := &shuffles[distance]
		for i := range 32 {
			for step := range s.within {
				if s.within[step][i%16] = pickZero; i%16 >= distance<<step {
					s.within[step][i%16] = byte(i%16 - distance<<step)
				}
			}
			s.previous[i] = byte(16 - distance + i%distance)
			s.carried[i] = byte((32 + i%16) % distance)
		}
	}
	return shuffles
}()

// Elements of three bytes go through a 3×3 matrix of shuffles: output i is the OR
// over j of input j shuffled by [i][j].
//
//lint:ignore U1000 the assembly reads them
var scatter3Shuffles, gather3Shuffles = func() (scatter, gather [3][3][16]byte) {
	for i := range 3 {
		for j := range 3 {
			for at := range 16 {
				scatter[i][j][at], gather[i][j][at] = pickZero, pickZero
			}
		}
	}
	for at := range 48 {
		element, plane := at/3, at%3
		scatter[plane][at/16][element] = byte(at % 16)
		gather[at/16][plane][at%16] = byte(element)
	}
	return scatter, gather
}()
