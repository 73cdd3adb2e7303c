package cost

// A Summary is what the counts of a sample say about its source.
type Summary struct {
	Total    int
	Distinct int
	Value    byte // the commonest, which occurs Top times
	Top      int
	Entropy  Bits // of Total bytes
}

// Summarize takes 1 to MaxSample bytes.
func Summarize(sample []byte) (s Summary) {
	s.summarize(sample)
	return s
}

// summarize works in place. Copying a struct that has just been written would stall the CPU for
// about as long as a short sample takes to count.
func (s *Summary) summarize(sample []byte) {
	sum, top := tally(sample, &terms)
	s.Total, s.Distinct, s.Value, s.Top = len(sample), int(sum%(1<<distinctBits)), byte(top), int(top>>8)
	s.Entropy = entropyOf(len(sample), sum)
}

// binaryEntropy is the cost of saying which some of total ≤ MaxSample bytes are.
func binaryEntropy(some, total int) Bits {
	return entropyOf(total, terms[some]+terms[total-some])
}

// entropyOf takes a total and the sum of the terms of the counts that make it up.
func entropyOf(total int, sum uint32) Bits {
	return (Bits(terms[total]>>distinctBits) - Bits(sum>>distinctBits)) >> termFractionBits
}

const (
	termFractionBits = 6
	distinctBits     = 9
)

// terms[n] is n × log2(n), but with the logarithm bent for small n so that the
// entropy of a sample is not short of its source's. That is Grassberger's G, less
// a constant that cancels: 0 at n = 1, and growing by 2/(n-1) nats at each even n.
// The low distinctBits bits hold a 1, unless n is 0, so a sum also counts the distinct values.
var terms = func() (terms [termCount]uint32) {
	const twoNats = 12392656037 // 2/ln 2, with 32 fraction bits
	var g uint64
	for n := uint64(1); n < termCount; n++ {
		if n%2 == 0 {
			g += twoNats / (n - 1)
		}
		terms[n] = uint32(n*g>>(32-termFractionBits))<<distinctBits | 1
	}
	return terms
}()

// EntropyOf returns the entropy of at most MaxSample symbols that have these counts.
func EntropyOf(counts []uint16) Bits {
	var total, sum uint32
	for _, n := range counts {
		total, sum = total+uint32(n), sum+terms[n%termCount]
	}
	return entropyOf(int(total), sum)
}
