package coded

import (
	"slices"

	"github.com/aifvzip/aifvzip/stream"
)

// More streams and a regular code let the vector kernel decode a part up to three times as
// fast, and both cost bytes. An effort allows a share of the block's coded size for them.
// What one part does not spend, because it is stored or already has all the streams, is left
// to later parts.

const (
	// From minWideStreams on, the vector kernel is clearly faster than the scalar ones. Those
	// take several symbols at a time if they have under shortSymbolBits, and the vector kernel
	// then needs minShortSymbolStreams.
	minWideStreams                         = 16
	shortSymbolBits, minShortSymbolStreams = 3, 24
	// The vector kernel has a shorter step for up to shortStepStreams, which makes it faster
	// with so many than with eight more.
	shortStepStreams = 32
	// minWideStretch is the fewest symbols that repay a stream's set-up in the decoders.
	minWideStretch = 256
)

// Begin starts the allowance of a block whose content follows dst.
func (c *Coder) Begin(dst []byte) { c.paidTo = len(dst) }

// allowance returns the bytes that a part at start in the output may spend on being wide.
func (c *Coder) allowance(start int, code *candidate, f *Effort) float64 {
	return float64((float64(max(start-c.paidTo, 0)) + code.payload) * f.wideShare)
}

// pay takes what a part at start has spent from the allowance of later ones.
func (c *Coder) pay(start, cost int, f *Effort) {
	c.paidTo = min(c.paidTo, start) + int(float64(cost)/f.wideShare)
}

// widen returns a candidate with a regular code and as many streams as the allowance pays
// for, and the bytes that it costs more than narrow. It returns nil if those streams are
// too few to be faster.
func (c *Coder) widen(p *part, narrow *candidate, allowance float64) (wide *candidate, cost int) {
	fewest := minWideStreams
	if 8*narrow.payload < float64(shortSymbolBits*len(p.src)) {
		fewest = minShortSymbolStreams
	}
	if !narrow.wide || p.affordableStreams(allowance) < fewest {
		return nil, 0
	}
	// regularize makes dst from a candidate. It returns the bytes that the regular code costs
	// more than narrow, and the streams that are then affordable, or 0 if there is no such code.
	regularize := func(dst, from *candidate) (extra float64, streams int) {
		bits, err := c.builder.Regularize(&dst.code, from.trees())
		extra = bits/8 - narrow.payload
		if from != narrow {
			extra += float64(len(from.headerBytes()) - len(narrow.headerBytes()))
		}
		if err == nil {
			streams = p.affordableStreams(allowance - extra)
		}
		dst.setUp(p, bits, streams)
		return extra, streams
	}
	wide = &c.wideTrees
	extra, streams := regularize(wide, narrow)
	// Runs lead through the trees in other proportions than chance would. A change to the
	// trees can then cost ten times what is expected, and far more than the allowance.
	if narrow != &c.huffman && streams > 0 && extra != 0 && p.hasRuns() {
		return nil, 0
	}
	// Regular trees have fewer masters, which may leave them too little gain over Huffman's code.
	if narrow != &c.huffman && (streams == 0 || float64(c.huffman.length()-narrow.length())-extra <= p.minGain(p.promise)) {
		itsExtra, itsStreams := regularize(&c.wideHuffman, &c.huffman)
		if itsStreams >= streams {
			wide, extra, streams = &c.wideHuffman, itsExtra, itsStreams
		}
	}
	if streams < fewest {
		return nil, 0
	}
	return wide, int(max(extra+float64(wideStreamBytes*float64(streams-stream.MaxStreams)), 0))
}

// affordableStreams returns the fastest number of streams whose cost over eight is at most
// bytes, or else 0.
func (p *part) affordableStreams(bytes float64) int {
	streams := min(stream.MaxStreams+int(bytes/wideStreamBytes), len(p.src)/minWideStretch, stream.MaxWideStreams)
	streams -= streams % stream.MaxStreams // the scalar kernels take eight at a time
	if streams == shortStepStreams+stream.MaxStreams {
		return shortStepStreams
	}
	return max(streams, 0)
}

// The sample for runs has runSpans stretches, each with runSpanSteps steps from byte to byte.
const runSpans, runSpanSteps = 64, 16

// hasRuns reports whether most bytes have one value, and a sample shows them to come in runs:
// they and the other bytes alternate under half as often as by chance.
func (p *part) hasRuns() bool {
	top := slices.IndexFunc(p.counts[:], func(n uint64) bool { return 2*n >= uint64(len(p.src)) })
	if top < 0 {
		return false
	}
	var others, changes int
	for i := range runSpans {
		sample := p.src[(len(p.src)-runSpanSteps-1)/runSpans*i:][:runSpanSteps+1]
		for j := range runSpanSteps {
			a, b := min(sample[j]^byte(top), 1), min(sample[j+1]^byte(top), 1)
			others, changes = others+int(a), changes+int(a^b)
		}
	}
	const steps = runSpans * runSpanSteps
	return changes < others*(steps-others)/steps
}
