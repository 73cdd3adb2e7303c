//go:build !purego

package cost

import (
	"github.com/aifvzip/aifvzip/internal/simd"
	"github.com/aifvzip/aifvzip/model"
)

// minVectorTally is the shortest sample on which the kernels beat tallyShort.
const minVectorTally = 128

func tallyVector(sample []byte, terms *[termCount]uint32) (sum, top uint32, ok bool) {
	if !simd.AVX512 || len(sample) < minVectorTally {
		return 0, 0, false
	}
	var counts model.Counts
	counts.Add(sample)
	sum, top = sumTermsAVX512(&counts, terms)
	return sum, top, true
}

// sumTermsAVX512 is the rest of tally once the bytes have been counted. It overwrites counts.
//
//go:noescape
func sumTermsAVX512(counts *model.Counts, terms *[termCount]uint32) (sum, top uint32)

func addDistancesVector(sums []uint16, pattern, text []byte) bool {
	if !simd.AVX2 {
		return false
	}
	// The AVX2 kernel counts in bytes, which 128 bytes of pattern cannot overflow.
	const most = 128
	for at := 0; at < len(pattern); at += most {
		if piece := pattern[at:min(at+most, len(pattern))]; simd.AVX512 {
			addDistancesAVX512(sums, piece, text[at:])
		} else {
			addDistancesAVX2(sums, piece, text[at:])
		}
	}
	return true
}

//go:noescape
func addDistancesAVX2(sums []uint16, pattern, text []byte)

//go:noescape
func addDistancesAVX512(sums []uint16, pattern, text []byte)
