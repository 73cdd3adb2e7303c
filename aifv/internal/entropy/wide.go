package entropy

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// The choice of the wide form. More streams and a regular code let the vector kernel
// decode up to three times as fast, and both cost bytes. A level allows a share of the
// block's coded size for them. What one part does not spend, because it is stored or
// already has all the streams, is left to later parts.

const (
	// wideStreamBytes is what a stream costs: its length, closing bit and padding.
	wideStreamBytes = 1.45
	// minWideStretch is the fewest symbols that repay a stream's set-up in the decoders.
	minWideStretch = 256
)

// Begin starts the allowance of a block whose content follows dst.
func (c *Coder) Begin(dst []byte) { c.paidTo = len(dst) }

// allowance returns the bytes that a part at start in the output may spend.
func (c *Coder) allowance(start int, s *codeSearch) int {
	return int(float64(max(start-c.paidTo, 0)+s.best.size) * s.effort.wideShare)
}

// pay takes what a part at start has spent from the allowance of later ones.
func (c *Coder) pay(start, cost int, f *Effort) {
	c.paidTo = min(c.paidTo, start)
	if cost > 0 {
		c.paidTo += int(float64(cost) / f.wideShare)
	}
}

// narrowContent returns a content of up to eight streams. Eight take the wide form if the
// format has it, because its lengths are shorter.
func (c *Coder) narrowContent(code *model.Code, size int, v format.Version) format.Content {
	content := format.Content{Method: format.Coded, Size: size, Code: code, Streams: streamCount(size)}
	if v >= format.Version2 && content.Streams == format.MaxStreams {
		content.Method, content.WideSizes = format.Wide, &c.sizes
	}
	return content
}

// widen returns a content with a regular code and as many streams as the allowance pays
// for. It fails if those are too few to be faster than the best content.
func (c *Coder) widen(s *codeSearch, allowance int) (wide codeChoice, ok bool) {
	fewest := fewestWideStreams(8 * s.best.payload / float64(len(s.src)))
	if s.best.content.Method != format.Wide || s.affordableStreams(allowance) < fewest {
		return codeChoice{}, false
	}
	wide, ok = c.regularize(s.best, &c.regular[1])
	// Runs lead through the trees in other proportions than chance would. A change to the
	// trees can then cost ten times what is expected.
	if ok && wide.trees() > 1 && wide.payload != s.best.payload && s.hasRuns() {
		return codeChoice{}, false
	}
	limit := s.best.size + allowance
	streams := s.affordableStreams(limit - wide.size)
	// Regular trees have fewer masters, which may leave the second tree no gain.
	if enough := wide.size + int(s.minGain(s.promise)); s.best.trees() > 1 && (!ok || s.huffman.size <= enough) {
		huffman, found := c.regularize(s.huffman, &c.regular[0])
		if more := s.affordableStreams(limit - huffman.size); found && (!ok || huffman.size <= enough && more >= streams) {
			wide, streams, ok = huffman, more, true
		}
	}
	wide.content.Streams = streams
	wide.size += int(wideStreamBytes * float64(streams-format.MaxStreams))
	return wide, ok && streams >= fewest
}

// hasRuns reports whether most bytes have one value, and a sample shows them to come in runs:
// they and the other bytes alternate under half as often as by chance.
func (s *codeSearch) hasRuns() bool {
	const spans, span = 64, 16
	if 2*s.topCount < uint64(len(s.src)) {
		return false
	}
	var others, changes int
	for i := range spans {
		sample := s.src[(len(s.src)-span-1)/spans*i:][:span+1]
		for j := range span {
			a, b := min(sample[j]^s.top, 1), min(sample[j+1]^s.top, 1)
			others, changes = others+int(a), changes+int(a^b)
		}
	}
	return changes < others*(spans*span-others)/(spans*span)
}

// regularize returns a choice with its code made regular, in the memory of code.
func (c *Coder) regularize(from codeChoice, code *model.Code) (_ codeChoice, ok bool) {
	bits, err := c.builder.Regularize(code, from.trees())
	from.content.Code, from.size, from.payload = code, from.size+int(bits/8-from.payload), bits/8
	return from, err == nil
}

// affordableStreams returns the fastest number of streams whose cost over eight is at most bytes.
func (s *codeSearch) affordableStreams(bytes int) int {
	streams := min(format.MaxStreams+int(float64(bytes)/wideStreamBytes), len(s.src)/minWideStretch, format.MaxWideStreams)
	// The scalar kernels take eight at a time. The vector kernel has shorter steps for up to
	// 32, and so is faster with 32 than with 40.
	if streams -= streams % format.MaxStreams; streams == 40 {
		return 32
	}
	return streams
}

// fewestWideStreams is the number of streams from which the vector kernel is clearly
// faster than the scalar ones. Those take short codewords several at a time.
func fewestWideStreams(bitsPerSymbol float64) int {
	switch {
	case bitsPerSymbol < 1:
		return 32
	case bitsPerSymbol < 3:
		return 24
	}
	return 16
}
