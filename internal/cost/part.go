package cost

import (
	"bytes"

	"github.com/aifvzip/aifvzip/internal/shuffle"
)

// A Part is the estimate for some bytes that are coded one by one.
type Part struct {
	Summary
	// Plain is the size as a run, stored or coded, whichever is least.
	Plain Bits
	// Sparse is the size with Value split off, or Unfit.
	Sparse Bits
}

// Least returns the lesser of the two sizes.
func (p *Part) Least() Bits { return min(p.Plain, p.Sparse) }

const (
	// Unfit is the size of what cannot be. Many of them add up without overflow.
	Unfit Bits = 1 << 40
	// Run is the size of a run content.
	Run Bits = 16
	// minSparseShare is the least share that a byte must have for its mask to be estimated. A
	// rarer one has too little to gain, even if it comes in clusters.
	minSparseShare = 12 * Percent
)

// EstimatePlain estimates a part of size bytes from a sample of 1 to MaxSample bytes. It leaves
// Sparse Unfit. oneTree says that only Huffman codes are allowed.
func (p *Part) EstimatePlain(sample []byte, size int, oneTree bool) {
	n := len(sample)
	// A constant sample is common, and slow to count.
	if bytes.Equal(sample[:n-1], sample[1:]) {
		p.Summary = Summary{Total: n, Distinct: 1, Value: sample[0], Top: n}
	} else {
		p.summarize(sample)
	}
	bits := p.Entropy
	if 2*p.Top > n {
		// A code of m trees spends at least 1/m bit a byte to say which bytes are the commonest.
		// The estimate counts on two trees, since more seldom beat the sparse filter.
		flags := Bits(n / 2)
		if oneTree {
			flags = Bits(n)
		}
		bits = max(bits, flags+p.OthersEntropy())
	}
	p.Plain, p.Sparse = min(Bytes(1+size), bits.Scaled(size, n)+p.Header()), Unfit
	if p.Top == n && n == size {
		p.Plain = Run
	}
}

// An Estimator holds the scratch memory for splitting a sample. Its zero value is ready.
type Estimator struct {
	// OneTree says that only Huffman codes are allowed.
	OneTree bool

	part   Part
	others [MaxSample]byte
	mask   [MaxSample/8 + 1]byte
}

// Estimate is EstimatePlain with Sparse filled in. The result is valid until the next call.
func (e *Estimator) Estimate(sample []byte, size int) *Part {
	p, n := &e.part, len(sample)
	switch p.EstimatePlain(sample, size, e.OneTree); {
	case p.Distinct == 1:
		// If the part has other bytes after all, they are best split off. If not, the split leaves a run.
		p.Sparse = Run
	case Bits(p.Top) >= Bits(n).Times(minSparseShare):
		shuffle.SplitSparse(e.others[:n], e.mask[:], sample, p.Value)
		var mask Summary
		mask.summarize(e.mask[:shuffle.MaskSize(n)])
		p.Sparse = (p.OthersEntropy()+mask.Entropy).Scaled(size, n) + p.Header() + mask.Header()
	}
	return p
}

// Header is about what a coded content spends before its first codeword, on its tree and the
// lengths of its streams.
func (s *Summary) Header() Bits {
	const fixed, perSymbol = 128, 3
	return Bits(fixed + perSymbol*s.Distinct)
}

// OthersEntropy returns the entropy of the bytes other than the commonest.
func (s *Summary) OthersEntropy() Bits { return max(s.Entropy-binaryEntropy(s.Top, s.Total), 0) }
