//go:build (amd64 || arm64) && !purego

package filter

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/format"
)

// What the vector kernels of all CPUs share.

// maxCall bounds the bytes given to one assembly call, which the Go scheduler
// cannot interrupt. Planes come in smaller chunks already.
const maxCall = 64 << 10

// Operands for VPSHUFB on amd64 and TBL on arm64, which pick bytes from among 16. A vector
// of AVX2 is two such halves, and NEON reads only the first.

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
