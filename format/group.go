package format

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/word"
)

// MaxGroupSize is the most bytes that the blocks of a group decode to together.
const MaxGroupSize = 16 << 20

// A Link is a block's place in its group (SPEC.md section 3.1). A block may depend on the
// earlier blocks of its group, and on no other block.
type Link uint8

// The links. Before version 3, every block is Lone.
const (
	Lone   Link = iota // a group of one block
	First              // the first block of a group that may go on
	Linked             // a later block of a group
)

// The header of a First or Linked block is packed: the low four bits of its tag and the n
// bytes after the tag are one number, whose halves are Size-1 and ContentSize-2. The
// tag's type is tagFirst+n or tagLinked+n.
const (
	tagFirst  = 2
	tagLinked = 7

	maxPackedWidth = 5
)

// packedWidth returns how many bytes follow the tag. A First block has at least two,
// so that no group is shorter than the minGroupLength on which an index relies.
func (h BlockHeader) packedWidth() int {
	n := (bits.Len(uint(h.Size-1)) + 1) / 4
	if h.Link == First {
		return max(n, 2)
	}
	return max(n, 1)
}

// packedFieldBits returns the bits of each size in a header with width bytes after its tag.
func packedFieldBits(width int) int { return 4*width + 2 }

func (h BlockHeader) appendPacked(dst []byte) []byte {
	width := h.packedWidth()
	typ := tagLinked + width
	if h.Link == First {
		typ = tagFirst + width
	}
	sizes := uint64(h.Size-1) | uint64(h.ContentSize-minContentSize)<<packedFieldBits(width)
	return word.Append(append(dst, byte(typ<<4)|byte(sizes&15)), sizes>>4, width)
}

// parsePackedType returns the link that a tag's type stands for, and how many bytes follow
// the tag. The link is Lone if the type is not that of a packed header.
func parsePackedType(typ int) (link Link, width int) {
	switch {
	case typ >= tagFirst+2 && typ <= tagFirst+maxPackedWidth:
		return First, typ - tagFirst
	case typ > tagLinked && typ <= tagLinked+maxPackedWidth:
		return Linked, typ - tagLinked
	}
	return Lone, 0
}

// parsePackedHeader returns the header that fills src, from its tag on.
func parsePackedHeader(src []byte, link Link) (BlockHeader, error) {
	width := len(src) - 1
	sizes, fieldBits := uint64(src[0]&15)|word.Parse(src[1:])<<4, packedFieldBits(width)
	h := BlockHeader{Size: int(sizes&(1<<fieldBits-1)) + 1, ContentSize: int(sizes>>fieldBits) + minContentSize, Link: link}
	switch {
	case width != h.packedWidth():
		return h, errHeaderWidth
	case h.ContentSize > h.Size+1:
		return h, errContentSize
	}
	return h, nil
}
