package format

import (
	"fmt"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/bitfield"
	"github.com/aifvzip/aifvzip/model"
)

const (
	// MaxCodewordLength is the longest codeword of a coded content.
	MaxCodewordLength = 12
	// MaxStreams is the most bit streams in a Coded content.
	MaxStreams = 8
)

// This fails to compile if the limits of package bitfield differ.
var (
	_ [MaxCodewordLength]byte = [bitfield.MaxLength]byte{}
	_ [MaxWideStreams]byte    = [bitfield.MaxStreams]byte{}
)

// A coded content (SPEC.md section 4.2) has a tree header and the lengths of its
// streams, which are the payload.
var codedMethod = methodInfo{
	name:          "coded",
	since:         Version1,
	hasParameters: true,
	parse:         parseCoded,
	append: func(dst []byte, c Content) []byte {
		parameters := bits.TrailingZeros(uint(c.Streams)) | (len(c.Code.Trees)-1)<<2
		return c.appendStreamSizes(bitfield.AppendTrees(Coded.appendTag(dst, parameters), c.Code))
	},
	payloadSize: func(c *Content) (size int) {
		for _, n := range c.Sizes() {
			size += n
		}
		return size
	},
	describe: describeCoded,
}

func parseCoded(c *Content, parameters int, src []byte) (rest []byte, err error) {
	if c.Code == nil {
		c.Code = new(model.Code)
	}
	c.Streams = 1 << (parameters % 4)
	if rest, err = bitfield.ParseTrees(c.Code, src, parameters/4+1); err != nil {
		return nil, corruptFields(err)
	}
	width := c.streamSizeWidth()
	if len(rest) < c.Streams*width {
		return nil, errContentCut
	}
	for k := range c.Streams {
		c.StreamSizes[k], rest = int(parseUint(rest[:width])), rest[width:]
	}
	return rest, nil
}

func describeCoded(d *Description, c Content) error {
	if err := c.Code.Validate(); err != nil {
		return fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	d.Trees, d.Streams = len(c.Code.Trees), c.Streams
	d.Parameters = []Parameter{{Name: "trees", Number: d.Trees}, {Name: "streams", Number: d.Streams}}
	return nil
}

// PutStreamSizes writes StreamSizes into the end of a Coded header from Append, so
// that the streams can be packed straight after it.
func (c *Content) PutStreamSizes(header []byte) {
	c.appendStreamSizes(header[:len(header)-c.Streams*c.streamSizeWidth()])
}

func (c *Content) appendStreamSizes(dst []byte) []byte {
	width := c.streamSizeWidth()
	for _, size := range c.Sizes() {
		dst = appendUint(dst, uint64(size), width)
	}
	return dst
}

// streamSizeWidth is enough for a stream of nothing but the longest codewords.
func (c *Content) streamSizeWidth() int {
	symbols := (c.Size + c.Streams - 1) / c.Streams
	return byteWidth(uint64(symbols*MaxCodewordLength/8 + 1))
}
