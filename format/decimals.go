package format

// A decimals content (SPEC.md section 4.10) states where its floats lie, their decimal
// places and how many are exceptions. The payload is the bytes before and after the
// whole elements.
var decimalsMethod = methodInfo{
	name:  "decimals",
	since: Version2,
	parse: parseDecimals,
	append: func(dst []byte, c Content) []byte {
		dst = append(Decimals.appendTag(dst, 0), c.Decimals.pack(), byte(c.Decimals.Places))
		return appendUint(dst, uint64(c.Decimals.Exceptions), byteWidth(uint64(c.Size)))
	},
	payloadSize: func(c *Content) int { return edgeSize(c.Size, c.Decimals.Offset, c.Decimals.ElementSize) },
	parts: func(c Content) []part {
		h := c.Decimals
		parts := []part{{"integers", h.Elements(c.Size) * h.ElementSize}}
		if h.Exceptions > 0 {
			parts = append(parts, part{"exceptions", h.Exceptions * h.ElementSize})
		}
		return parts
	},
	describe: func(d *Description, c Content) error {
		h := c.Decimals
		d.Parameters = h.parameters(Parameter{Name: "decimal_places", Number: h.Places}, Parameter{Name: "exceptions", Number: h.Exceptions})
		return nil
	},
}

// MaxPlaces is the most decimal places in a Decimals content. No higher power of ten
// is a float64.
const MaxPlaces = 22

// A DecimalsHeader has the fields of a Decimals content.
type DecimalsHeader struct {
	Numbers
	// Places is 0 to MaxPlaces. A float is an integer divided by ten to this power.
	Places int
	// Exceptions is the number of floats that are kept as they are.
	Exceptions int
}

// MaxExceptions returns the most Exceptions that a content of size bytes may have.
func (h DecimalsHeader) MaxExceptions(size int) int { return h.Elements(size) / 8 }

func parseDecimals(c *Content, _ int, src []byte) (rest []byte, err error) {
	h := &c.Decimals
	if err := h.unpack(src[0], c.Size); err != nil {
		return nil, err
	}
	end := 2 + byteWidth(uint64(c.Size))
	if len(src) < end {
		return nil, errContentCut
	}
	h.Places, h.Exceptions = int(src[1]), int(parseUint(src[2:end]))
	switch {
	case h.Places > MaxPlaces:
		return nil, corrupt("too many decimal places")
	case h.Exceptions > h.MaxExceptions(c.Size):
		return nil, corrupt("decimals have too many exceptions")
	}
	return src[end:], nil
}
