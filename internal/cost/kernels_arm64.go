//go:build !purego

package cost

import "github.com/aifvzip/aifvzip/internal/simd"

// Counting is left to the Go twin.
func tallyVector(sample []byte, terms *[termCount]uint32) (sum, top uint32, ok bool) {
	return 0, 0, false
}

func addDistancesVector(sums []uint16, pattern, text []byte) bool {
	if simd.NEON {
		addDistancesNEON(sums, pattern, text)
	}
	return simd.NEON
}

//go:noescape
func addDistancesNEON(sums []uint16, pattern, text []byte)
