package block

import "github.com/aifvzip/aifvzip/format"

func appendRun(dst []byte, value byte) []byte {
	return (&format.Content{Method: format.Run, Value: value}).Append(dst)
}
