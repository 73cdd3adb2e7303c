package format

// A stored content (SPEC.md section 4.1) has its bytes as the payload.
var storedMethod = methodInfo{
	name:        "stored",
	since:       Version1,
	parse:       func(_ *Content, _ int, src []byte) ([]byte, error) { return src, nil },
	append:      func(dst []byte, _ Content) []byte { return Stored.appendTag(dst, 0) },
	payloadSize: func(c *Content) int { return c.Size },
}
