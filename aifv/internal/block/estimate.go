package block

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/model"
)

// Sizes foretold from samples. They are in bits, and use integers only.

// A summary is what the counts of a sample say about its source.
type summary struct {
	total    int
	distinct int
	value    byte // the commonest, which occurs top times
	top      int
	pairs    int64 // ordered pairs of equal bytes
	entropy  int64 // of total bytes
}

func summarize(sample []byte) summary {
	var counts model.Counts
	counts.Add(sample)
	var sum, squares, distinct, top uint64
	for value, n := range &counts {
		sum += n * sampleLog(n)
		squares += n * n
		distinct += min(n, 1)
		top = max(top, n<<8|uint64(value))
	}
	total := uint64(len(sample))
	return summary{
		total: len(sample), distinct: int(distinct), value: byte(top), top: int(top >> 8),
		pairs: int64(squares - total), entropy: int64(total*sampleLog(total)-sum) >> logBits,
	}
}

// isNoise reports whether a glance's sample has no more equal pairs than uniform
// bytes would, within 1.5 standard deviations. A source that coding would shrink
// by 1% fails this 999 times in 1000.
func (s summary) isNoise() bool {
	const chance = glanceSize * (glanceSize - 1) / 256
	return s.total == glanceSize && s.pairs < chance+chance/30
}

// headerBits is roughly what a coded content spends before its first codeword.
func (s summary) headerBits() int64 {
	return int64(128 + 3*s.distinct)
}

// partBits foretells the content of a part of size bytes from a sample, which it
// uses up. mask is scratch memory.
func partBits(sample, mask []byte, size int) int64 {
	s := summarize(sample)
	if s.distinct == 1 {
		return 16
	}
	scaled := func(bits int64) int64 { return bits * int64(size) / int64(s.total) }
	least := min(8+8*int64(size), scaled(s.entropy+dominantWaste(s.top, s.total))+s.headerBits())
	if s.top*100 >= s.total*balanced.sparsePercent {
		filter.SplitSparse(sample, mask, sample, s.value)
		m := summarize(mask[:filter.MaskSize(s.total)])
		least = min(least, scaled(s.entropy-binaryEntropy(s.top, s.total)+m.entropy)+s.headerBits()+m.headerBits())
	}
	return least
}

// sparsePays reports whether a mask that marks others of size bytes costs less
// than it takes to tell them from the dominant byte within one code.
func sparsePays(mask []byte, size, others int, f *effort) bool {
	const headerIsNoise = 32 << 10
	plain := binaryEntropy(others, size) + dominantWaste(size-others, size)
	switch {
	case (size-others)*100 < size*dominantPercent:
		plain -= int64(size) * int64(f.sparseGain) / 256
	case size >= headerIsNoise:
		return true
	default:
		plain += int64(size) / 64
	}
	m := summarize(mask)
	return m.entropy+m.headerBits() < plain
}

// dominantWaste is roughly what an AIFV code of a few trees wastes on a byte that
// occurs top times in total: next to nothing below 85%, and 1/6 bit at the limit.
func dominantWaste(top, total int) int64 {
	return int64(max(top-total*17/20, 0))
}

// binaryEntropy is the cost of saying which some of total bytes are.
func binaryEntropy(some, total int) int64 {
	a, b := uint64(some), uint64(total-some)
	return int64((a+b)*sampleLog(a+b)-a*sampleLog(a)-b*sampleLog(b)) >> logBits
}

// entropyBytes is about the least that one code can make of src.
func entropyBytes(src []byte) int {
	return int(summarize(src).entropy / 8)
}

const logBits = 16

// sampleLog is log2(n) plus a constant, in fixed point, but for small n it is bent
// so that the entropy of a sample is not short of its source's. This is
// Grassberger's G: 0 at n = 1, and growing by 2/(n-1) nats at each even n.
func sampleLog(n uint64) uint64 {
	if n < uint64(len(sampleLogs)) {
		return uint64(sampleLogs[n])
	}
	shift := bits.Len64(n / uint64(len(sampleLogs)))
	return uint64(sampleLogs[n>>shift]) + uint64(shift)<<logBits
}

var sampleLogs = func() (logs [4096]uint32) {
	const twoNats = 12392656037 // 2/ln 2, with 32 fraction bits
	var sum uint64
	for n := 2; n < len(logs); n += 2 {
		sum += twoNats / uint64(n-1)
		logs[n] = uint32(sum >> (32 - logBits))
		logs[n+1] = logs[n]
	}
	return logs
}()
