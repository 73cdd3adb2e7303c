package entropy

import "github.com/aifvzip/aifvzip/format"

// More streams and a regular code let the vector kernel decode a part up to three times as
// fast, and both cost bytes. An effort allows a share of the block's coded size for them.
// What one part does not spend, because it is stored or already has all the streams, is left
// to later parts.

const (
	// minWideStreams is the number from which the vector kernel is faster than the scalar ones.
	minWideStreams = 16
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
	if narrow.content.Method != format.Wide || p.affordableStreams(allowance) < minWideStreams {
		return nil, 0
	}
	// regularize also returns the bytes that the regular code costs more than narrow.
	regularize := func(dst, from *candidate) (extra float64, streams int) {
		bits, err := c.builder.Regularize(&dst.code, from.trees())
		if extra = bits/8 - narrow.payload; from != narrow {
			extra += float64(len(from.header()) - len(narrow.header()))
		}
		if err == nil {
			streams = p.affordableStreams(allowance - extra)
		}
		c.setUp(dst, p, bits, streams)
		return extra, streams
	}
	wide = &c.wideTrees
	extra, streams := regularize(wide, narrow)
	// Regular trees have fewer masters, which may leave them too little gain over Huffman's code.
	if narrow != &c.huffman && (streams == 0 || float64(c.huffman.size()-narrow.size())-extra <= p.minGain(p.promise)) {
		if itsExtra, itsStreams := regularize(&c.wideHuffman, &c.huffman); itsStreams >= streams {
			wide, extra, streams = &c.wideHuffman, itsExtra, itsStreams
		}
	}
	if streams < minWideStreams {
		return nil, 0
	}
	return wide, int(max(extra+float64(wideStreamBytes*float64(streams-format.MaxStreams)), 0))
}

// affordableStreams returns the fastest number of streams whose cost over eight is at most
// bytes, or else 0.
func (p *part) affordableStreams(bytes float64) int {
	streams := min(format.MaxStreams+int(bytes/wideStreamBytes), len(p.src)/minWideStretch, format.MaxWideStreams)
	streams -= streams % format.MaxStreams // the scalar kernels take eight at a time
	if streams == shortStepStreams+format.MaxStreams {
		return shortStepStreams
	}
	return max(streams, 0)
}
