package format

import (
	"github.com/aifvzip/aifvzip/internal/bitfield"
	"github.com/aifvzip/aifvzip/model"
)

// MaxWideStreams is the most bit streams in a Wide content.
const MaxWideStreams = 64

// A wide content (SPEC.md section 4.7) has a tree header and the total length of
// its streams. The payload is the streams and then their lengths, which come last
// because the room that they take is not known until the streams are packed.
var wideMethod = methodInfo{
	name:  "wide",
	since: Version2,
	parse: parseWide,
	append: func(dst []byte, c Content) []byte {
		dst = append(Wide.appendTag(dst, 0), byte(len(c.Code.Trees)-1)|byte(c.Streams/2-1)<<wideTreeBits)
		return appendUint(bitfield.AppendTrees(dst, c.Code), 0, byteWidth(uint64(c.Size)))
	},
	payloadSize: func(c *Content) int { return c.parsedPayloadSize },
	describe:    describeCoded,
}

const wideTreeBits = 3

// FinishWide completes a Wide content. dst ends with the header from Append and then
// the streams, whose lengths are in c.WideSizes. The content is valid only if they
// take at most c.Size bytes in all.
func (c *Content) FinishWide(dst []byte) []byte {
	sizes, total := c.Sizes(), 0
	for _, size := range sizes {
		total += size
	}
	width := byteWidth(uint64(c.Size))
	appendUint(dst[:len(dst)-total-width], uint64(total), width)
	return bitfield.AppendLengths(dst, sizes, total)
}

func parseWide(c *Content, _ int, src []byte) (rest []byte, err error) {
	if c.Code == nil {
		c.Code = new(model.Code)
	}
	if c.WideSizes == nil {
		c.WideSizes = new([MaxWideStreams]int)
	}
	c.Streams = 2 * (int(src[0]>>wideTreeBits) + 1)
	if rest, err = bitfield.ParseTrees(c.Code, src[1:], int(src[0]%(1<<wideTreeBits))+1); err != nil {
		return nil, corruptFields(err)
	}
	width := byteWidth(uint64(c.Size))
	if len(rest) < width {
		return nil, errContentCut
	}
	total := int(parseUint(rest[:width]))
	if rest = rest[width:]; total > c.Size {
		return nil, corrupt("streams are longer than their content")
	} else if total > len(rest) {
		return nil, errContentCut
	}

	after, err := bitfield.ParseLengths(c.Sizes(), rest[total:], total)
	if err != nil {
		return nil, corruptFields(err)
	}
	c.parsedPayloadSize = len(rest) - len(after)
	return rest, nil
}
