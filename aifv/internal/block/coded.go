package block

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// A coder is the order-0 stage: it writes bytes as a run, stored, or coded with as
// many trees as pay their way.
type coder struct {
	builder model.Builder
	streams stream.Encoder
	huffman model.Code
	others  [2]model.Code // the best so far, and a trial
	regular [2]model.Code // for Huffman's code, and for the best
	sizes   [format.MaxWideStreams]int
	// paidTo is how many bytes of the output have had their wideShare spent.
	paidTo int
}

// A search is the choice of a code for some bytes. Sizes are in bytes.
type search struct {
	src      []byte
	effort   *codingEffort
	entropy  float64
	top      byte // the commonest symbol
	topCount uint64
	worth    float64 // the least gain that a slower code must be able to make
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

// append appends a content of at most len(src)+1 bytes for src.
func (c *coder) append(dst, src []byte, o *Options, f *codingEffort, filtered bool) []byte {
	var counts model.Counts
	counts.Add(src)
	if counts[src[0]] == uint64(len(src)) {
		return appendRun(dst, src[0])
	}

	// Stored bytes decode many times faster, so coding must gain something.
	mostBytes := len(src) - len(src)/1024
	if filtered && f.storesNoise {
		mostBytes = len(src) - len(src)/128
	}
	c.builder.Reset(&counts)
	s := search{src: src, effort: f, entropy: c.builder.Entropy() / 8}
	if s.entropy+leastHeader > float64(mostBytes) {
		return appendStored(dst, src)
	}
	for symbol, count := range &counts {
		if count > s.topCount {
			s.top, s.topCount = byte(symbol), count
		}
	}
	s.worth = s.entropy * f.worthTrying / 1024
	s.limit = lengthLimit(&counts, len(src), s.entropy, s.worth)

	bits, _ := c.builder.Build(&c.huffman, 1, s.limit) // every alphabet fits in these limits
	huffman := c.narrowContent(&c.huffman, len(src), o.Format)
	out := huffman.Append(dst)
	s.huffman = codeChoice{huffman, len(out) - len(dst) + packedBytes(bits, &huffman), bits / 8}
	s.best = s.huffman
	out = c.tryMoreTrees(out, &s, o.Trees)
	if s.best.size > mostBytes {
		return appendStored(out[:len(dst)], src)
	}

	out, wideCost := c.appendBest(out, len(dst), &s)
	// Only Huffman's size was known for certain, to about a byte for each wide stream.
	if size := len(out) - len(dst); s.best.trees() > 1 && (size-wideCost > s.huffman.size-huffman.Wide.Streams || size > len(src)) {
		s.best = s.huffman
		out, wideCost = c.appendBest(huffman.Append(out[:len(dst)]), len(dst), &s)
	}
	if len(out)-len(dst) > len(src) {
		return appendStored(out[:len(dst)], src)
	}
	c.pay(len(dst), wideCost, f)
	return out
}

// appendBest writes the best content at out[start:], which has the header of Huffman's. It
// returns the bytes that it expects to have spent on more streams and a regular code.
func (c *coder) appendBest(out []byte, start int, s *search) (_ []byte, wideCost int) {
	chosen := s.best
	if wide, ok := c.widen(s, c.allowance(start, s)); ok {
		chosen = wide
	}
	if chosen.content.Code != s.huffman.content.Code {
		out = chosen.content.Append(out[:start])
	}
	return c.appendStreams(out, s.src, &chosen.content), max(chosen.size-s.best.size, 0)
}

// manyTreesFactor is how many times the gain of a second tree each further one must promise,
// unless codes are measured. A third halves the speed of encoding, and the expected sizes
// are less sure.
const manyTreesFactor = 6

// tryMoreTrees goes on from Huffman's code. It works in the capacity of dst, and
// returns dst with the same bytes.
func (c *coder) tryMoreTrees(dst []byte, s *search, maxTrees int) []byte {
	treeHeader := float64(6 + len(c.huffman.Symbols)/6)
	first, manyWorth := 2, s.worth
	if !s.effort.measures {
		// With a dominant symbol, skip the codes that the next one is sure to beat, and
		// those that cannot gain.
		manyWorth = float64(manyTreesFactor * s.worth)
		for first < maxTrees && s.dominantGain(first+1) > float64(1.5*(manyWorth+treeHeader)) {
			first++
		}
		for first > 2 && maxTrees > first && s.dominantGain(maxTrees) < treeHeader/2 {
			maxTrees--
		}
	}
	for m, worth, gained := first, s.worth, true; gained && m <= maxTrees; m++ {
		if m > 2 {
			worth = manyWorth
		}
		// Each tree costs a header, and can at best win back the redundancy left.
		if s.best.payload-s.entropy <= worth+treeHeader {
			break
		}
		dst, gained = c.try(dst, s, m, s.leastGain(worth))
	}
	if m := s.best.trees(); s.effort.measures && m > 1 && len(s.src) >= worthPolishing {
		c.builder.Thorough = true
		dst, _ = c.try(dst, s, m, 0)
		c.builder.Thorough = false
	}
	return dst
}

// leastGain returns the bytes that a tree must save once it is built, if it had to promise
// worth. In a small part its tables take much of the time of decoding, so it must save more.
func (s *search) leastGain(worth float64) float64 {
	const tableBytes, enoughShare = 32, 0.003
	if s.effort.measures {
		return worth / 4
	}
	return max(worth/4, min(tableBytes, s.entropy*enoughShare))
}

// dominantGain estimates the bytes that m ≥ 3 trees save over m-1 on the commonest symbol.
// A run of m then takes one bit, and the other symbols share 2^-m of tree 0, which costs
// each of them about half a bit more.
func (s *search) dominantGain(m int) float64 {
	top, others := int64(s.topCount), int64(len(s.src))-int64(s.topCount)
	// The builder gives them so small a share only if they fit there, and are rare enough.
	if len(s.huffman.content.Code.Symbols)-1 > 1<<(s.limit-m) || 5*others<<m > 8*top {
		return 0
	}
	return float64(top/int64(m*(m-1))-others/2) / 8
}

// try builds a code of m trees, and keeps it if it saves more than gain.
func (c *coder) try(dst []byte, s *search, m int, gain float64) (_ []byte, kept bool) {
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

// leastBytes returns the order-0 entropy of src, which append cannot beat.
func (c *coder) leastBytes(src []byte) int {
	var counts model.Counts
	counts.Add(src)
	c.builder.Reset(&counts)
	return int(c.builder.Entropy() / 8)
}

// appendStreams appends the streams to dst, which ends with content's header.
func (c *coder) appendStreams(dst, src []byte, content *format.Content) []byte {
	// Neither call can fail with a code that was built from src's own counts.
	if err := c.streams.Reset(content.Code); err != nil {
		panic(err)
	}
	sizes := content.StreamSizes[:content.Streams]
	if content.Method == format.Wide {
		sizes = content.Wide.Sizes[:content.Wide.Streams]
	}
	out, err := c.streams.EncodeWide(dst, src, sizes)
	if err != nil {
		panic("aifv: the input changed while it was being encoded: " + err.Error())
	}
	if content.Method == format.Wide {
		return content.FinishWide(out)
	}
	content.PutStreamSizes(out[:len(dst)])
	return out
}

// worthPolishing is the fewest symbols for which a thousandth of a bit is two bytes.
const worthPolishing = 16 << 10

// leastHeader is the size of the smallest coded content's header and closing bit.
const leastHeader = 6

// packedBytes is the expected size of a content's payload that holds the given bits.
func packedBytes(bits float64, content *format.Content) int {
	if content.Method == format.Wide {
		return int(bits/8 + float64(wideStreamBytes*float64(content.Wide.Streams)))
	}
	return (int(bits) + 4*content.Streams + 7) / 8
}

// streamCount trades decoding speed against some three bytes a stream.
func streamCount(symbols int) int {
	switch {
	case symbols < 384:
		return 1
	case symbols < 768:
		return 2
	case symbols < 3072:
		return 4
	}
	return 8
}

// lengthLimit allows the twelfth bit only if it saves more than worth bytes. It
// doubles the decoder's table and costs it one look-up in five a refill. Under four
// bits a symbol, where it decodes several at a time, it costs far more.
func lengthLimit(counts *model.Counts, total int, entropy, worth float64) int {
	const usual = format.MaxCodewordLength - 1
	if 2*entropy < float64(total) {
		worth *= 6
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
	if saved := rare * (total >> (usual + 1)) / 8; float64(saved) > worth {
		return usual + 1
	}
	return usual
}
