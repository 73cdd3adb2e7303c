package format

import (
	"github.com/aifvzip/aifvzip/internal/bitfield"
	"github.com/aifvzip/aifvzip/model"
)

// MaxFilterDepth is the most filters that may enclose a content.
const MaxFilterDepth = 6

// A Content is the header of a content (SPEC.md section 4): all that comes before
// its payload and its parts. Which fields count depends on Method.
type Content struct {
	Method Method
	// Size is the number of bytes that the content stands for. It is not written:
	// the enclosing block or filter gives it.
	Size int

	// Value is the byte of a Run, or the dominant byte of Sparse.
	Value byte
	// Others is how many bytes of a Sparse content are not Value, 1 to Size-1.
	Others int

	// Code belongs to Coded and Wide. Parsing writes through this pointer, and sets it if nil.
	Code *model.Code
	// Streams is 1, 2, 4 or 8 for Coded, 1 or 4 for Fixed, and even, up to MaxWideStreams,
	// for Wide.
	Streams int
	// StreamSizes has the length of each stream. Wide has WideSizes in its place, which
	// parsing treats as it does Code.
	StreamSizes [MaxStreams]int
	WideSizes   *[MaxWideStreams]int

	// Layout belongs to Planes.
	Layout Layout

	// Each of these belongs to the method of its name, and Matches to GroupMatches too.
	Matches  MatchesHeader
	Fixed    FixedCode
	Columns  ColumnsHeader
	Values   ValuesHeader
	Decimals DecimalsHeader

	parsedPayloadSize int // of Wide and Compact
}

// Sizes returns the part of StreamSizes or WideSizes that is in use.
func (c *Content) Sizes() []int {
	if c.Method == Wide {
		return c.WideSizes[:c.Streams]
	}
	return c.StreamSizes[:c.Streams]
}

// PayloadSize returns the number of bytes between the header and the parts, such as
// the stored bytes, the bit streams, or the bytes before and after whole elements.
func (c *Content) PayloadSize() int {
	if size := c.Method.info().payloadSize; size != nil {
		return size(c)
	}
	return 0
}

// Append appends the header, whose fields must be in range, to dst.
func (c *Content) Append(dst []byte) []byte {
	if appendHeader := c.Method.info().append; appendHeader != nil {
		return appendHeader(dst, *c)
	}
	return c.Method.appendTag(dst, 0)
}

// Parse is [Content.ParseVersion] for [Version1]. It gives [ErrUnsupported] for every
// later method, so a caller that knows only the first five never misreads one.
//
// Deprecated: Use ParseVersion, or [Version.Describe] to walk a whole content.
func (c *Content) Parse(src []byte, size, depth int) (rest []byte, err error) {
	return c.ParseVersion(src, size, depth, Version1)
}

// ParseVersion reads the header at the start of src, of a content that stands for
// size bytes, within depth filters and a frame of version v. It returns what follows
// the header, which is sure to hold the payload. Code may yet fail its Validate.
func (c *Content) ParseVersion(src []byte, size, depth int, v Version) (rest []byte, err error) {
	if size < 1 || size > MaxBlockSize {
		return nil, errBlockSize
	}
	if len(src) < minContentSize {
		return nil, errContentCut
	}
	method, parameters := parseTag(src[0])
	c.Method, c.Size = method, size
	info := method.info()
	if info.parse == nil || info.since > v || parameters != 0 && !info.hasParameters {
		return nil, unsupported("content tag", int(src[0]))
	}
	if v < Version2 && info.needsVersion2 != nil && info.needsVersion2(parameters, src[1]) {
		return nil, unsupported(info.name+" layout", parameters<<8|int(src[1]))
	}
	if method.IsFilter() && depth >= MaxFilterDepth {
		return nil, corrupt("filters are nested too deeply")
	}
	if info.usesGroup && depth > 0 {
		return nil, corrupt("a part uses a method that only a whole block may")
	}
	if rest, err = info.parse(c, parameters, src[1:]); err != nil {
		return nil, err
	}
	if len(rest) < c.PayloadSize() {
		return nil, errContentCut
	}
	return rest, nil
}

var errContentCut = corruptFields(bitfield.ErrCut)
