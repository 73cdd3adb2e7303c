package format

// A compact content (SPEC.md section 4.12) has no header after its first byte. Its payload is
// the rest of its block's content field, and can be understood only with its group's codes.
var compactMethod = methodInfo{
	name:      "compact",
	since:     Version3,
	usesGroup: true,
	parse: func(c *Content, _ int, src []byte) ([]byte, error) {
		c.parsedPayloadSize = len(src)
		return src, nil
	},
	payloadSize: wideMethod.payloadSize,
}
