package format

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/model"
)

// A Method is the way in which a content stands for its bytes.
type Method uint8

// The methods. Sparse and Planes are filters: they rearrange the bytes into
// parts, each of which is a content again.
const (
	Stored Method = iota // the bytes themselves
	Run                  // one byte, repeated
	Coded                // AIFV-m trees and bit streams
	Sparse               // the bytes other than a dominant one, and a mask of their places
	Planes               // one part for each byte position in an element
)

// String returns the method's name in lower case.
func (m Method) String() string {
	return nameOf([]string{"stored", "run", "coded", "sparse", "planes"}, int(m))
}

func nameOf(names []string, i int) string {
	if i >= len(names) {
		return "unknown"
	}
	return names[i]
}

const (
	// MaxFilterDepth is the most filters that may enclose a content.
	MaxFilterDepth = 6
	// MaxCodewordLength is the longest codeword of a coded content.
	MaxCodewordLength = 12
	// MaxStreams is the most bit streams in a coded content.
	MaxStreams = 8

	// A content's first byte has the method in its low bits, and in the rest the
	// method's parameters or zeros.
	methodBits = 3
)

// A Content is the header of a content: all that comes before its payload and
// its parts. Which fields count depends on Method.
type Content struct {
	Method Method
	// Size is the number of bytes that the content stands for. It is not written:
	// the enclosing block or filter gives it.
	Size int

	// Value is the byte of a Run, or the dominant byte of Sparse.
	Value byte
	// Others is how many bytes of a Sparse content are not Value, 1 to Size-1.
	Others int

	// Code belongs to Coded. Parse writes through this pointer, and sets it if nil.
	Code *model.Code
	// Streams is 1, 2, 4 or 8, and StreamSizes has the length of each.
	Streams     int
	StreamSizes [MaxStreams]int

	// Layout belongs to Planes.
	Layout Layout
}

// PayloadSize returns the number of bytes between the header and the parts: the
// stored bytes, the bit streams, or the bytes before and after whole elements.
func (c *Content) PayloadSize() int {
	size := 0
	switch c.Method {
	case Stored:
		size = c.Size
	case Coded:
		for _, n := range c.StreamSizes[:c.Streams] {
			size += n
		}
	case Planes:
		size = c.Size - c.Layout.Elements(c.Size)*c.Layout.ElementSize
	}
	return size
}

// parts returns the number of contents that follow the payload.
func (c *Content) parts() int {
	switch c.Method {
	case Sparse:
		return 2
	case Planes:
		return c.Layout.ElementSize
	}
	return 0
}

// partSize returns the Size of part i.
func (c *Content) partSize(i int) int {
	switch {
	case c.Method == Planes:
		return c.Layout.Elements(c.Size)
	case i == 0:
		return c.Others
	}
	return (c.Size + 7) / 8
}

// Append appends the header, whose fields must be in range, to dst.
func (c *Content) Append(dst []byte) []byte {
	tag := byte(c.Method)
	switch c.Method {
	case Run:
		return append(dst, tag, c.Value)
	case Coded:
		parameters := bits.TrailingZeros(uint(c.Streams)) | (len(c.Code.Trees)-1)<<2
		dst = appendTrees(append(dst, tag|byte(parameters)<<methodBits), c.Code)
		return c.appendStreamSizes(dst)
	case Sparse:
		return appendUint(append(dst, tag, c.Value), uint64(c.Others), byteWidth(uint64(c.Size)))
	case Planes:
		return append(dst, tag|byte(c.Layout.ElementSize-1)<<methodBits, c.Layout.pack())
	}
	return append(dst, tag)
}

// PutStreamSizes writes StreamSizes into the end of a header from Append, so that
// the streams can be packed straight after it.
func (c *Content) PutStreamSizes(header []byte) {
	c.appendStreamSizes(header[:len(header)-c.Streams*c.streamSizeWidth()])
}

func (c *Content) appendStreamSizes(dst []byte) []byte {
	width := c.streamSizeWidth()
	for _, size := range c.StreamSizes[:c.Streams] {
		dst = appendUint(dst, uint64(size), width)
	}
	return dst
}

// streamSizeWidth is enough for a stream of nothing but the longest codewords.
func (c *Content) streamSizeWidth() int {
	symbols := (c.Size + c.Streams - 1) / c.Streams
	return byteWidth(uint64(symbols*MaxCodewordLength/8 + 1))
}

// Parse reads the header at the start of src, of a content that stands for size
// bytes and lies within depth filters. It returns what follows the header, which
// is sure to hold the payload. Code may yet fail its Validate.
func (c *Content) Parse(src []byte, size, depth int) (rest []byte, err error) {
	if len(src) < 2 {
		return nil, errContentCut
	}
	c.Method, c.Size = Method(src[0]%(1<<methodBits)), size
	parameters := int(src[0] >> methodBits)
	if c.Method > Planes || parameters != 0 && c.Method != Coded && c.Method != Planes {
		return nil, unsupported("content tag", int(src[0]))
	}
	if c.Method >= Sparse && depth >= MaxFilterDepth {
		return nil, corrupt("filters are nested too deeply")
	}

	switch c.Method {
	case Stored:
		rest = src[1:]
	case Run:
		c.Value, rest = src[1], src[2:]
	case Coded:
		rest, err = c.parseCoded(src[1:], parameters)
	case Sparse:
		rest, err = c.parseSparse(src[1:])
	case Planes:
		rest, err = src[2:], c.Layout.unpack(parameters+1, src[1], size)
	}
	if err != nil {
		return nil, err
	}
	if len(rest) < c.PayloadSize() {
		return nil, errContentCut
	}
	return rest, nil
}

var errContentCut = corrupt("content runs past the end of its block")

func (c *Content) parseCoded(src []byte, parameters int) (rest []byte, err error) {
	if c.Code == nil {
		c.Code = new(model.Code)
	}
	c.Streams = 1 << (parameters % 4)
	if rest, err = parseTrees(c.Code, src, parameters/4+1); err != nil {
		return nil, err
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

func (c *Content) parseSparse(src []byte) (rest []byte, err error) {
	end := 1 + byteWidth(uint64(c.Size))
	if len(src) < end {
		return nil, errContentCut
	}
	c.Value, c.Others = src[0], int(parseUint(src[1:end]))
	if c.Others < 1 || c.Others >= c.Size {
		return nil, corrupt("sparse count is out of range")
	}
	return src[end:], nil
}
