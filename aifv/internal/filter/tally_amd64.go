//go:build !purego

package filter

import "github.com/aifvzip/aifvzip/model"

// smallCounts is how many terms the kernel holds in registers.
const smallCounts = 32

func tallyVector(sample []byte, terms *[TermCount]uint32) (sum, top uint32, ok bool) {
	if !useAVX512 {
		return 0, 0, false
	}
	var counts model.Counts
	counts.Add(sample)
	sum, top, large := sumTermsAVX512(&counts, (*[smallCounts]uint32)(terms[:]))
	for _, n := range counts[:large] {
		sum += terms[n%TermCount]
	}
	return sum, top, true
}

// sumTermsAVX512 sums the terms of the small counts, and moves the large ones to the front.
//
//go:noescape
func sumTermsAVX512(counts *model.Counts, terms *[smallCounts]uint32) (sum, top uint32, large int)
