package format

// A sparse content (SPEC.md section 4.3) states the dominant byte and how many
// others there are.
var sparseMethod = methodInfo{
	name:  "sparse",
	since: Version1,
	parse: parseSparse,
	append: func(dst []byte, c Content) []byte {
		return appendUint(append(Sparse.appendTag(dst, 0), c.Value), uint64(c.Others), byteWidth(uint64(c.Size)))
	},
	parts: func(c Content) []part { return []part{{"others", c.Others}, {"mask", (c.Size + 7) / 8}} },
}

func parseSparse(c *Content, _ int, src []byte) (rest []byte, err error) {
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
