package format

// A values content (SPEC.md section 4.9) states where its elements lie and how many
// distinct ones there are. The payload is the bytes before and after the whole elements.
var valuesMethod = methodInfo{
	name:  "values",
	since: Version2,
	parse: parseValues,
	append: func(dst []byte, c Content) []byte {
		return appendUint(append(Values.appendTag(dst, 0), c.Values.pack()), uint64(c.Values.Distinct-1), 2)
	},
	payloadSize: func(c *Content) int { return edgeSize(c.Size, c.Values.Offset, c.Values.ElementSize) },
	parts: func(c Content) []part {
		h := c.Values
		return []part{{"table", h.Distinct * h.ElementSize}, {"ranks", h.Elements(c.Size) * h.RankSize()}}
	},
	describe: func(d *Description, c Content) error {
		d.Parameters = c.Values.parameters(Parameter{Name: "distinct_values", Number: c.Values.Distinct})
		return nil
	},
}

// MaxDistinct is the most values in the table of a Values content.
const MaxDistinct = 1 << 16

// A ValuesHeader has the fields of a Values content.
type ValuesHeader struct {
	Numbers
	// Distinct is the number of values in the table: 1 to MaxDistinct, and at most
	// half the number of elements.
	Distinct int
}

// RankSize returns the number of bytes in an element's rank.
func (h ValuesHeader) RankSize() int {
	if h.Distinct > 256 {
		return 2
	}
	return 1
}

func parseValues(c *Content, _ int, src []byte) (rest []byte, err error) {
	h := &c.Values
	if err := h.unpack(src[0], c.Size); err != nil {
		return nil, err
	}
	if len(src) < 3 {
		return nil, errContentCut
	}
	if h.Distinct = int(parseUint(src[1:3])) + 1; 2*h.Distinct > h.Elements(c.Size) {
		return nil, corrupt("table of values is too long")
	}
	return src[3:], nil
}
