package entropy

import (
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// A candidate is a code and a number of streams that a part might be written with.
type candidate struct {
	code    model.Code
	content format.Content
	// payload is the bytes that the codewords take: exactly for one tree, and otherwise as
	// the builder expects.
	payload float64
	written []byte // the header, or empty until it is needed
}

// What a stream is expected to cost, in bytes, beyond its codewords and the header.
const (
	// narrowStreamBytes is the closing bit and the padding. The length is in the header.
	narrowStreamBytes = 0.5
	// wideStreamBytes is those and the length, in a Rice code.
	wideStreamBytes = 1.45
)

// The streams of a part are decoded side by side, but cost some three bytes each in the
// narrow form. So a part gets two, four or eight only from these lengths on.
const minTwoStreams, minFourStreams, minEightStreams = 384, 768, 3072

// narrowStreams returns the number of streams for a part that is not widened.
func narrowStreams(size int) int {
	switch {
	case size < minTwoStreams:
		return 1
	case size < minFourStreams:
		return 2
	case size < minEightStreams:
		return 4
	}
	return format.MaxStreams
}

// setUp completes a candidate whose code has been built, and takes so many bits. From eight
// streams on it has the wide form if the format does, because its lengths are shorter.
func (c *Coder) setUp(code *candidate, p *part, bits float64, streams int) {
	content := &code.content
	content.Method, content.Size, content.Code, content.Streams = format.Coded, len(p.src), &code.code, streams
	if p.Format >= format.Version2 && streams >= format.MaxStreams {
		content.Method, content.WideSizes = format.Wide, &c.sizes
	}
	code.payload, code.written = bits/8, code.written[:0]
}

func (c *candidate) trees() int { return len(c.code.Trees) }

// header returns the content's header. Many candidates are dropped before they need one.
func (c *candidate) header() []byte {
	if len(c.written) == 0 {
		c.written = c.content.Append(c.written)
	}
	return c.written
}

// size returns the expected length of the whole content.
func (c *candidate) size() int {
	perStream := narrowStreamBytes
	if c.content.Method == format.Wide {
		perStream = wideStreamBytes
	}
	return len(c.header()) + int(c.payload+float64(perStream*float64(c.content.Streams))+0.5)
}
