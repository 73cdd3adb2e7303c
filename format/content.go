package format

import "github.com/aifvzip/aifvzip/model"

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

	// Code belongs to Coded. Parse writes through this pointer, and sets it if nil.
	Code *model.Code
	// Streams is 1, 2, 4 or 8, and StreamSizes has the length of each.
	Streams     int
	StreamSizes [MaxStreams]int

	// Layout belongs to Planes.
	Layout Layout
}

// PayloadSize returns the number of bytes between the header and the parts, such as
// the stored bytes, the bit streams, or the bytes before and after whole elements.
func (c *Content) PayloadSize() int {
	if size := c.Method.info().payloadSize; size != nil {
		return size(*c)
	}
	return 0
}

// Append appends the header, whose fields must be in range, to dst.
func (c *Content) Append(dst []byte) []byte {
	if appendHeader := c.Method.info().append; appendHeader != nil {
		return appendHeader(dst, *c)
	}
	return append(dst, byte(c.Method))
}

// Parse reads the header at the start of src, of a content that stands for size
// bytes and lies within depth filters. It returns what follows the header, which
// is sure to hold the payload. Code may yet fail its Validate.
func (c *Content) Parse(src []byte, size, depth int) (rest []byte, err error) {
	if len(src) < minContentSize {
		return nil, errContentCut
	}
	method, parameters := parseTag(src[0])
	c.Method, c.Size = method, size
	info := method.info()
	if info.parse == nil || parameters != 0 && !info.hasParameters {
		return nil, unsupported("content tag", int(src[0]))
	}
	if method.IsFilter() && depth >= MaxFilterDepth {
		return nil, corrupt("filters are nested too deeply")
	}
	if rest, err = info.parse(c, parameters, src[1:]); err != nil {
		return nil, err
	}
	if len(rest) < c.PayloadSize() {
		return nil, errContentCut
	}
	return rest, nil
}

var errContentCut = corrupt("content runs past the end of its block")
