package entropy

import "github.com/aifvzip/aifvzip/format"

// AppendStored appends src as a stored content.
func AppendStored(dst, src []byte) []byte {
	return append((&format.Content{Method: format.Stored}).Append(dst), src...)
}

// AppendRun appends the content of a part whose bytes all have one value.
func AppendRun(dst []byte, value byte) []byte {
	return (&format.Content{Method: format.Run, Value: value}).Append(dst)
}
