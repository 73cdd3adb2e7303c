//go:build !purego

package filter

import "github.com/aifvzip/aifvzip/model"

// minVectorTally is the shortest sample on which the kernels beat tallyShort.
const minVectorTally = 128

func tallyVector(sample []byte, terms *[TermCount]uint32) (sum, top uint32, ok bool) {
	if !useAVX512 || len(sample) < minVectorTally {
		return 0, 0, false
	}
	var counts model.Counts
	counts.Add(sample)
	sum, top = sumTermsAVX512(&counts, terms)
	return sum, top, true
}

// sumTermsAVX512 is the rest of Tally once the bytes have been counted. It overwrites counts.
//
//go:noescape
func sumTermsAVX512(counts *model.Counts, terms *[TermCount]uint32) (sum, top uint32)
