package block

import "github.com/aifvzip/aifvzip/format"

func appendRun(dst []byte, value byte) []byte {
	return (&format.Content{Method: format.Run, Value: value}).Append(dst)
}

func decodeRun(dst []byte, value byte) {
	const cached = 8 << 10
	dst[0] = value
	for n := 1; n < len(dst); {
		n += copy(dst[n:], dst[:min(n, cached)])
	}
}
