package format

import (
	"math/bits"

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
		return appendUint(appendTrees(dst, c.Code), 0, byteWidth(uint64(c.Size)))
	},
	payloadSize: func(c *Content) int { return c.widePayloadSize },
	describe:    describeCoded,
}

const (
	wideTreeBits = 3
	wideRiceBits = 4
)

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

	// Each length but the last is in a Rice code, as its distance from the mean of the
	// two before.
	var buffer [MaxWideStreams - 1]uint
	residuals, sum := buffer[:len(sizes)-1], uint(0)
	a, b := total/len(sizes), total/len(sizes)
	for i := range residuals {
		residuals[i] = zigzag(sizes[i] - (a+b)>>1)
		a, b, sum = b, sizes[i], sum+residuals[i]
	}
	// The mean residual is under 2^(k+1), so no unary part reaches twice their number.
	k := uint(min(bits.Len(sum/uint(len(residuals))/2), 1<<wideRiceBits-1))
	w := bitWriter{dst: dst}
	w.write(k, wideRiceBits)
	for _, residual := range residuals {
		w.writeRice(residual>>k, 0)
		w.write(residual&(1<<k-1), k)
	}
	return w.finish()
}

var errWideSizes = corrupt("stream lengths do not add up")

func parseWide(c *Content, _ int, src []byte) (rest []byte, err error) {
	if c.Code == nil {
		c.Code = new(model.Code)
	}
	if c.WideSizes == nil {
		c.WideSizes = new([MaxWideStreams]int)
	}
	c.Streams = 2 * (int(src[0]>>wideTreeBits) + 1)
	if rest, err = parseTrees(c.Code, src[1:], int(src[0]%(1<<wideTreeBits))+1); err != nil {
		return nil, err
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

	r := bitReader{src: rest[total:]}
	sizes, k := c.Sizes(), uint(r.read(wideRiceBits))
	a, b, left := total/len(sizes), total/len(sizes), total
	for i := range sizes[:len(sizes)-1] {
		residual := r.readRice(k)
		a, b = b, (a+b)>>1+unzigzag(residual)
		if sizes[i], left = b, left-b; residual < 0 || b < 1 || left < 1 {
			return nil, r.blame(errWideSizes)
		}
	}
	sizes[len(sizes)-1] = left
	after, err := r.finish()
	if err != nil {
		return nil, err
	}
	c.widePayloadSize = len(rest) - len(after)
	return rest, nil
}
