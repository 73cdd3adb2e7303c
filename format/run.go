package format

// A run (SPEC.md section 4.1) has its one byte in the header.
var runMethod = methodInfo{
	name:  "run",
	since: Version1,
	parse: func(c *Content, _ int, src []byte) ([]byte, error) {
		c.Value = src[0]
		return src[1:], nil
	},
	append: func(dst []byte, c Content) []byte { return append(Run.appendTag(dst, 0), c.Value) },
}
