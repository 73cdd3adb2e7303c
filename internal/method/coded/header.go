package coded

import (
	"fmt"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/codeheader"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/word"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// Neither package imports the other, so this fails to compile if their limits differ.
var (
	_ [stream.MaxLength]byte      = [codeheader.MaxLength]byte{}
	_ [stream.MaxWideStreams]byte = [codeheader.MaxStreams]byte{}
)

// A header has the code of a content and the number of its streams.
//
// In the narrow form their lengths come before the streams. In the wide form only their total does, and
// they come last, because the room that they take is not known until the streams are packed.
type header struct {
	code model.Code
	wide bool
	size int // of the bytes that the content stands for
	// streams is 1, 2, 4 or 8 in the narrow form, and even in the wide one.
	streams int
}

// A parsedHeader is a header with the lengths that were read.
type parsedHeader struct {
	header
	sizes [stream.MaxWideStreams]int
}

// wideTreeBits is how many bits of a wide content's second byte count its trees.
const wideTreeBits = 3

// append appends all that comes before the streams, with the lengths left blank.
func (h *header) append(dst []byte) []byte {
	trees := len(h.code.Trees) - 1
	if h.wide {
		dst = append(WideInfo.AppendTag(dst, 0), byte(trees)|byte(h.streams/2-1)<<wideTreeBits)
		return method.AppendCount(codeheader.AppendTrees(dst, &h.code), 0, h.size)
	}
	dst = Info.AppendTag(dst, bits.TrailingZeros(uint(h.streams))|trees<<2)
	return append(codeheader.AppendTrees(dst, &h.code), make([]byte, h.streams*h.sizeWidth())...)
}

// finish adds the lengths to a content. dst ends with its header and, from start on, its streams. A wide
// content is valid only if those take at most h.size bytes.
func (h *header) finish(dst []byte, start int, sizes []int) []byte {
	total := len(dst) - start
	if h.wide {
		method.AppendCount(dst[:start-word.Width(uint64(h.size))], total, h.size)
		return codeheader.AppendLengths(dst, sizes, total)
	}
	width := h.sizeWidth()
	lengths := dst[:start-h.streams*width]
	for _, size := range sizes {
		lengths = word.Append(lengths, uint64(size), width)
	}
	return dst
}

// sizeWidth is the bytes of a length in the narrow form: enough for a stream of the longest codewords.
func (h *header) sizeWidth() int {
	symbols := (h.size + h.streams - 1) / h.streams
	return word.Width(uint64(symbols*stream.MaxLength/8 + 1))
}

// parse reads a content, and returns its streams and what follows it. The code may yet be invalid.
func (h *parsedHeader) parse(c method.Content, wide bool) (streams, rest []byte, err error) {
	h.wide, h.size = wide, c.Size
	src, trees := c.Body, c.Parameters/4+1
	h.streams = 1 << (c.Parameters % 4)
	if wide {
		src, trees, h.streams = src[1:], int(src[0]%(1<<wideTreeBits))+1, 2*(int(src[0]>>wideTreeBits)+1)
	}
	if src, err = codeheader.ParseTrees(&h.code, src, trees); err != nil {
		return nil, nil, method.Corrupt(err.Error())
	}
	if wide {
		return h.parseWide(src)
	}
	width, total := h.sizeWidth(), 0
	lengths, src, err := method.Take(src, h.streams*width)
	if err != nil {
		return nil, nil, err
	}
	for k := range h.streams {
		h.sizes[k] = int(word.Parse(lengths[k*width:][:width]))
		total += h.sizes[k]
	}
	return method.Take(src, total)
}

// parseWide reads what follows the trees in the wide form.
func (h *parsedHeader) parseWide(src []byte) (streams, rest []byte, err error) {
	total, src, err := method.ParseCount(src, h.size)
	switch {
	case err != nil:
		return nil, nil, err
	case total > h.size:
		return nil, nil, method.Corrupt("streams are longer than their content")
	case total > len(src):
		return nil, nil, method.ErrCut
	}
	if rest, err = codeheader.ParseLengths(h.sizes[:h.streams], src[total:], total); err != nil {
		return nil, nil, method.Corrupt(err.Error())
	}
	return src[:total], rest, nil
}

// validate returns the fault in the code, or nil.
func (h *header) validate() error {
	if err := h.code.Validate(); err != nil {
		return fmt.Errorf("%w: %w", method.ErrCorrupt, err)
	}
	return nil
}
