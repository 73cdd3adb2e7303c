package block

import "github.com/aifvzip/aifvzip/format"

func appendStored(dst, src []byte) []byte {
	return append((&format.Content{Method: format.Stored}).Append(dst), src...)
}
