package block

import (
	"bytes"

	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/aifv/internal/filter"
)

// Sizes estimated from samples. They are in bits, and use integers only.

// isNoise reports whether a quick sample has the entropy of uniform bytes, to
// within about one and a half standard deviations, or 0.3%.
func isNoise(s cost.Summary) bool {
	return s.Total == quickSampleSize && s.Entropy > 8*quickSampleSize-26
}

// headerBits is roughly what a coded content spends before its first codeword.
func headerBits(s cost.Summary) int64 {
	return int64(128 + 3*s.Distinct)
}

// runBits is the size of a run.
const runBits = 16

// partBits estimates the content of a part of size bytes from a sample, which it
// uses up. mask is scratch memory.
func partBits(sample, mask []byte, size int) int64 {
	// Runs are slow to count, so a byte that seems common is split off first.
	var s cost.Summary
	n := len(sample)
	value := sample[n/2]
	if sample[n/4] == sample[n-1] {
		value = sample[n-1]
	}
	top := bytes.Count(sample, []byte{value})
	isSplit := 2*top > n
	switch {
	case top == n:
		return runBits
	case isSplit:
		others := cost.Summarize(sample[:filter.SplitSparse(sample, mask, sample, value)])
		s = cost.Summary{Total: n, Distinct: others.Distinct + 1, Value: value, Top: top, Entropy: others.Entropy + cost.BinaryEntropy(top, n)}
	default:
		s = cost.Summarize(sample)
	}

	scaled := func(bits int64) int64 { return bits * int64(size) / int64(n) }
	least := min(8+8*int64(size), scaled(s.Entropy+dominantWaste(s.Top, n))+headerBits(s))
	if size >= minSparse && balanced.triesSparse(s) {
		if !isSplit {
			filter.SplitSparse(sample, mask, sample, s.Value)
		}
		m := cost.Summarize(mask[:filter.MaskSize(n)])
		least = min(least, scaled(s.Entropy-cost.BinaryEntropy(s.Top, n)+m.Entropy)+headerBits(s)+headerBits(m))
	}
	return least
}

// sparsePays reports whether the mask of size bytes costs less than it takes to
// tell the others from the dominant byte within one code.
func sparsePays(mask []byte, size, others int, f *effort) bool {
	const headerIsNoise = 32 << 10
	var lead int64 // that the mask must have
	switch {
	case (size-others)*100 < size*dominantPercent:
		lead = int64(size) * int64(f.sparseGain) / 256
	case size >= headerIsNoise:
		return true
	default:
		lead = -int64(size)/64 - dominantWaste(size-others, size)
	}
	// Judge both ways on the same sample, so that its error cancels.
	sample := mask
	if len(mask) > sampleSize {
		var buffer [sampleSize]byte
		p := samplingOf(len(mask), maxRuns, runSize)
		sample = p.take(buffer[:], mask, 1).data
	}
	m, marked := cost.Summarize(sample), filter.OnesCount(sample)
	plain := cost.BinaryEntropy((marked*sampleSize/len(sample)+4)/8, sampleSize) * int64(size) / sampleSize
	return m.Entropy*int64(len(mask))/int64(len(sample))+headerBits(m)+lead < plain
}

// dominantWaste is roughly what an AIFV code of a few trees wastes on a byte that
// occurs top times in total: next to nothing below 85%, and 1/7 bit at the limit.
func dominantWaste(top, total int) int64 {
	return int64(max(top-total*17/20, 0))
}
