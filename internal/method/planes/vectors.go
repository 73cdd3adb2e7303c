//go:build (amd64 || arm64) && !purego

package planes

// What the vector kernels of all CPUs share.

// Operands for VPSHUFB on amd64 and TBL on arm64, which pick bytes from among 16. A vector
// of AVX2 is two such halves, and NEON reads only the first.

// pickZero is the index that gives a zero.
const pickZero = 0x80

// A sumShuffle drives the running sum at one distance. Each shuffle gives a byte
// the latest byte before it that is a multiple of the distance away, in some source.
type sumShuffle struct {
	within   [4][16]byte // its own half, 1, 2, 4 and 8 distances back
	previous [32]byte    // the 16 bytes before the vector
	carried  [32]byte    // the last result of previous, which repeats at the distance
}

var sumShuffles = func() (shuffles [maxDistance + 1]sumShuffle) {
	for distance := 1; distance <= maxDistance; distance++ {
		s := &shuffles[distance]
		for i := range 32 {
			for step := range s.within {
				s.within[step][i%16] = pickZero
				if i%16 >= distance<<step {
					s.within[step][i%16] = byte(i%16 - distance<<step)
				}
			}
			s.previous[i] = byte(16 - distance + i%distance)
			s.carried[i] = byte((32 + i%16) % distance)
		}
	}
	return shuffles
}()
