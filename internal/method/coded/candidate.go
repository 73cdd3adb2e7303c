package coded

import "github.com/aifvzip/aifvzip/stream"

// A candidate is a code and a number of streams that a part might be written with.
type candidate struct {
	header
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
	return stream.MaxStreams
}

// setUp completes a candidate whose code has been built, and takes so many bits. From eight
// streams on it has the wide form, because its lengths are shorter.
func (c *candidate) setUp(p *part, bits float64, streams int) {
	c.wide, c.size, c.streams = streams >= stream.MaxStreams, len(p.src), streams
	c.payload, c.written = bits/8, c.written[:0]
}

func (c *candidate) trees() int { return len(c.code.Trees) }

// headerBytes returns the content's header. Many candidates are dropped before they need one.
func (c *candidate) headerBytes() []byte {
	if len(c.written) == 0 {
		c.written = c.append(c.written)
	}
	return c.written
}

// length returns the expected length of the whole content.
func (c *candidate) length() int {
	perStream := narrowStreamBytes
	if c.wide {
		perStream = wideStreamBytes
	}
	return len(c.headerBytes()) + int(c.payload+float64(perStream*float64(c.streams))+0.5)
}
