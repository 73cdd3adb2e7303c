package entropy

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// A codeSearch is the choice of a code for some bytes. Sizes are in bytes.
type codeSearch struct {
	src      []byte
	effort   *Effort
	entropy  float64
	top      byte // the commonest symbol
	topCount uint64
	promise  float64 // the gain that a slower code must be able to make, to be tried
	limit    int     // on the length of codewords

	huffman, best codeChoice
}

// A codeChoice is a content that has been weighed.
type codeChoice struct {
	content format.Content
	size    int
	payload float64 // of its codewords alone
}

func (c *codeChoice) trees() int { return len(c.content.Code.Trees) }

func newCodeSearch(src []byte, counts *model.Counts, entropy float64, f *Effort) codeSearch {
	s := codeSearch{src: src, effort: f, entropy: entropy, promise: entropy * f.minPromise / 1024}
	s.limit = lengthLimit(counts, len(src), entropy, s.promise)
	for symbol, count := range counts {
		if count > s.topCount {
			s.top, s.topCount = byte(symbol), count
		}
	}
	return s
}

// manyTreesFactor is how many times the gain of a second tree each further one must promise,
// unless codes are measured. A third halves the speed of encoding, and the expected sizes
// are less sure.
const manyTreesFactor = 6

// tryMoreTrees goes on from Huffman's code. It works in the capacity of dst, and
// returns dst with the same bytes.
func (c *Coder) tryMoreTrees(dst []byte, s *codeSearch, maxTrees int) []byte {
	treeHeader := float64(6 + len(c.huffman.Symbols)/6)
	first, laterPromise := 2, s.promise
	if !s.effort.measures {
		// With a dominant symbol, skip the codes that the next one is sure to beat, and
		// those that cannot gain.
		laterPromise = float64(manyTreesFactor * s.promise)
		for first < maxTrees && s.dominantGain(first+1) > float64(1.5*(laterPromise+treeHeader)) {
			first++
		}
		for first > 2 && maxTrees > first && s.dominantGain(maxTrees) < treeHeader/2 {
			maxTrees--
		}
	}
	for m, promise, gained := first, s.promise, true; gained && m <= maxTrees; m++ {
		if m > 2 {
			promise = laterPromise
		}
		// Each tree costs a header, and can at best win back the redundancy left.
		if s.best.payload-s.entropy <= promise+treeHeader {
			break
		}
		dst, gained = c.try(dst, s, m, s.minGain(promise))
	}
	if m := s.best.trees(); s.effort.measures && m > 1 && len(s.src) >= minPolishSize {
		c.builder.Thorough = true
		dst, _ = c.try(dst, s, m, 0)
		c.builder.Thorough = false
	}
	return dst
}

// minGain returns the bytes that a tree must save once it is built, given what it had to
// promise. In a small part its tables take much of the time of decoding, so it must save more.
func (s *codeSearch) minGain(promise float64) float64 {
	const tableBytes, enoughShare = 32, 0.003
	if s.effort.measures {
		return promise / 4
	}
	return max(promise/4, min(tableBytes, s.entropy*enoughShare))
}

// dominantGain estimates the bytes that m ≥ 3 trees save over m-1 on the commonest symbol.
// A run of m then takes one bit, and the other symbols share 2^-m of tree 0, which costs
// each of them about half a bit more.
func (s *codeSearch) dominantGain(m int) float64 {
	top, others := int64(s.topCount), int64(len(s.src))-int64(s.topCount)
	// The builder gives them so small a share only if they fit there, and are rare enough.
	if len(s.huffman.content.Code.Symbols)-1 > 1<<(s.limit-m) || 5*others<<m > 8*top {
		return 0
	}
	return float64(top/int64(m*(m-1))-others/2) / 8
}

// try builds a code of m trees, and keeps it if it saves more than gain.
func (c *Coder) try(dst []byte, s *codeSearch, m int, gain float64) (_ []byte, kept bool) {
	trial := s.best.content
	if trial.Code = &c.others[0]; trial.Code == s.best.content.Code {
		trial.Code = &c.others[1]
	}
	bits, err := c.builder.Build(trial.Code, m, s.limit)
	if err != nil {
		return dst, false
	}
	out := trial.Append(dst)
	size := len(out) - len(dst) + packedBytes(bits, &trial)
	if s.effort.measures {
		out = c.appendStreams(out, s.src, &trial)
		size = len(out) - len(dst)
	}
	if kept = float64(size)+gain < float64(s.best.size); kept {
		s.best = codeChoice{trial, size, bits / 8}
	}
	return out[:len(dst)], kept
}

// minPolishSize is the fewest symbols for which a thousandth of a bit is two bytes.
const minPolishSize = 16 << 10

// lengthLimit allows the twelfth bit only if it saves more than the promise, in bytes. It
// doubles the decoder's table and costs it one look-up in five a refill. Under four
// bits a symbol, where it decodes several at a time, it costs far more.
func lengthLimit(counts *model.Counts, total int, entropy, promise float64) int {
	const usual = format.MaxCodewordLength - 1
	if 2*entropy < float64(total) {
		promise *= 6
	}
	rare, rareBelow := 0, uint64(total)*3>>(usual+2)
	if rareBelow < 2 {
		return usual
	}
	for _, n := range counts {
		if n-1 < rareBelow-1 {
			rare++
		}
	}
	// Each rare symbol would give up 2^-12 of the code space, which is worth 1/ln 2
	// times that in bits to every symbol, less the bit that it pays itself.
	if saved := rare * (total >> (usual + 1)) / 8; float64(saved) > promise {
		return usual + 1
	}
	return usual
}
