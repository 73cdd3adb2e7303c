//go:build !amd64 || purego

package stream

import "github.com/aifvzip/aifvzip/model"

func sortByLength(words []codeword, ends *[MaxLength + 1]uint, symbols []byte, tree model.Tree, trees int) bool {
	return sortByLengthGo(words, ends, symbols, tree, trees)
}

// A vectorDecoder suits nothing here, so the scalar kernels decode all streams.
type vectorDecoder struct{}

func (*vectorDecoder) reset() {}

func (*vectorDecoder) suits(code *decodeTables, n, streams, packed int) bool { return false }

func (*vectorDecoder) decode(code *decodeTables, dst, src []byte, sizes []int, packed int) bool {
	return false
}
