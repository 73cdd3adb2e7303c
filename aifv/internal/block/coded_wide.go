package block

import "github.com/aifvzip/aifvzip/format"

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

// begin starts the allowance of a block whose content follows dst.
func (c *coder) begin(dst []byte) { c.paidTo = len(dst) }

// wideForm returns the content with the same streams in the wide form, whose lengths
// take less room, if the format has it and there are enough of them.
func (c *coder) wideForm(content format.Content, o *Options) format.Content {
	if o.Format >= format.Version2 && content.Streams == format.MaxStreams {
		content.Method, content.Wide = format.Wide, format.WideHeader{Streams: content.Streams, Sizes: &c.sizes}
	}
	return content
}

// widen gives the best content so far, which will follow dst, a regular code and as many
// streams as the allowance pays for. It does nothing if those are too few to be faster.
func (c *coder) widen(dst []byte, s *search) {
	c.paidTo = min(c.paidTo, len(dst))
	allowance := float64(float64(len(dst)-c.paidTo+s.size) * s.effort.wideShare)
	affordable := func(bytes float64) int {
		return min(format.MaxStreams+int(bytes/wideStreamBytes), len(s.src)/minWideStretch, format.MaxWideStreams) &^ 1
	}
	fewest := fewestWideStreams(8 * s.payload / float64(len(s.src)))
	if s.content.Method != format.Wide || affordable(allowance) < fewest {
		return
	}
	bits, err := c.builder.Regularize(&c.regular, len(s.content.Code.Trees))
	loss := bits/8 - s.payload
	streams := affordable(allowance - loss)
	if err != nil || streams < fewest {
		return
	}
	cost := max(loss+float64(wideStreamBytes*float64(streams-format.MaxStreams)), 0)
	s.content.Code, s.content.Wide.Streams, s.wideCost = &c.regular, streams, int(cost)
	c.paidTo += int(cost / s.effort.wideShare)
}

// fewestWideStreams is the number of streams from which the vector kernel is clearly
// faster than the scalar ones. Those take short codewords several at a time.
func fewestWideStreams(bitsPerSymbol float64) int {
	switch {
	case bitsPerSymbol < 1:
		return 48
	case bitsPerSymbol < 3:
		return 32
	}
	return 24
}
