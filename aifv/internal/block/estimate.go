package block

import (
	"bytes"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
)

// Sizes estimated from samples. They are in bits, and use integers only.

// A summary is what the counts of a sample say about its source.
type summary struct {
	total    int
	distinct int
	value    byte // the commonest, which occurs top times
	top      int
	entropy  int64 // of total bytes
}

// summarize takes 1 to sampleSize bytes.
func summarize(sample []byte) summary {
	total := len(sample)
	sum, top := filter.Tally(sample, &terms)
	return summary{
		total: total, distinct: int(sum % (1 << distinctBits)), value: byte(top), top: int(top >> 8),
		entropy: entropyOf(total, sum),
	}
}

// isNoise reports whether a quick sample has the entropy of uniform bytes, to
// within about one and a half standard deviations, or 0.3%.
func (s summary) isNoise() bool {
	return s.total == quickSampleSize && s.entropy > 8*quickSampleSize-26
}

// headerBits is roughly what a coded content spends before its first codeword.
func (s summary) headerBits() int64 {
	return int64(128 + 3*s.distinct)
}

// runBits is the size of a run.
const runBits = 16

// partBits estimates the content of a part of size bytes from a sample, which it
// uses up. mask is scratch memory.
func partBits(sample, mask []byte, size int) int64 {
	// Runs are slow to count, so a byte that seems common is split off first.
	var s summary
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
		others := summarize(sample[:filter.SplitSparse(sample, mask, sample, value)])
		s = summary{total: n, distinct: others.distinct + 1, value: value, top: top, entropy: others.entropy + binaryEntropy(top, n)}
	default:
		s = summarize(sample)
	}

	scaled := func(bits int64) int64 { return bits * int64(size) / int64(n) }
	least := min(8+8*int64(size), scaled(s.entropy+dominantWaste(s.top, n))+s.headerBits())
	if size >= minSparse && balanced.triesSparse(s) {
		if !isSplit {
			filter.SplitSparse(sample, mask, sample, s.value)
		}
		m := summarize(mask[:filter.MaskSize(n)])
		least = min(least, scaled(s.entropy-binaryEntropy(s.top, n)+m.entropy)+s.headerBits()+m.headerBits())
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
	m, marked := summarize(sample), filter.OnesCount(sample)
	plain := binaryEntropy((marked*sampleSize/len(sample)+4)/8, sampleSize) * int64(size) / sampleSize
	return m.entropy*int64(len(mask))/int64(len(sample))+m.headerBits()+lead < plain
}

// dominantWaste is roughly what an AIFV code of a few trees wastes on a byte that
// occurs top times in total: next to nothing below 85%, and 1/7 bit at the limit.
func dominantWaste(top, total int) int64 {
	return int64(max(top-total*17/20, 0))
}

// binaryEntropy is the cost of saying which some of total ≤ sampleSize bytes are.
func binaryEntropy(some, total int) int64 {
	return entropyOf(total, terms[some]+terms[total-some])
}

// entropyOf takes a total and the sum of the terms of the counts that make it up.
func entropyOf(total int, sum uint32) int64 {
	return (int64(terms[total]>>distinctBits) - int64(sum>>distinctBits)) >> termFractionBits
}

const (
	termFractionBits = 6
	distinctBits     = 9
)

// terms[n] is n × log2(n), but with the logarithm bent for small n so that the
// entropy of a sample is not short of its source's. That is Grassberger's G, less
// a constant that cancels: 0 at n = 1, and growing by 2/(n-1) nats at each even n.
// Below the number is a 1, unless n is 0, so a sum also counts the distinct values.
var terms = func() (terms [filter.TermCount]uint32) {
	const twoNats = 12392656037 // 2/ln 2, with 32 fraction bits
	var g uint64
	for n := uint64(1); n < filter.TermCount; n++ {
		if n%2 == 0 {
			g += twoNats / (n - 1)
		}
		terms[n] = uint32(n*g>>(32-termFractionBits))<<distinctBits | 1
	}
	return terms
}()
