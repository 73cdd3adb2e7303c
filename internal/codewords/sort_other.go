//go:build !amd64 || purego

package codewords

import "github.com/aifvzip/aifvzip/model"

func sortByLength(words []Word, ends *[MaxLength + 1]uint, symbols []byte, tree model.Tree, trees int) bool {
	return sortByLengthGo(words, ends, symbols, tree, trees)
}
