//go:build !purego

package codewords

import (
	"unsafe"

	"github.com/aifvzip/aifvzip/internal/simd"
	"github.com/aifvzip/aifvzip/model"
)

func sortByLength(words []Word, ends *[MaxLength + 1]uint, symbols []byte, tree model.Tree, trees int) bool {
	if simd.AVX512 {
		return sortByLengthAVX512(words[:len(tree)+Slack], ends, symbols[:len(tree)], tree, trees)
	}
	return sortByLengthGo(words, ends, symbols, tree, trees)
}

// The kernel reads a node as four bytes, with the degree in the third.
var (
	_ [4]byte = [unsafe.Sizeof(model.Node{})]byte{}
	_ [2]byte = [unsafe.Offsetof(model.Node{}.Degree)]byte{}
)

// sortByLengthAVX512 is sortByLengthGo for 1 to 256 nodes. It overwrites the Slack
// words after theirs.
//
//go:noescape
func sortByLengthAVX512(words []Word, ends *[MaxLength + 1]uint, symbols []byte, tree model.Tree, trees int) bool
