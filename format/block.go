package format

import (
	"github.com/aifvzip/aifvzip/internal/word"
)

const (
	// MaxBlockSize is the most bytes that a block decodes to.
	MaxBlockSize = 4 << 20
	// ChecksumSize is the length of the checksum that closes a block.
	ChecksumSize = 4
	// MaxBlockOverhead is the most by which a block exceeds its decoded size:
	// the header, the tag of a stored content and the checksum. A [Mark] comes on top of that.
	MaxBlockOverhead = 1 + 2*maxSizeWidth + 1 + ChecksumSize
)

// A tag opens each block, mark and end marker (SPEC.md section 2). Its high four bits
// are the type. With these types, its low four are the width in bytes of
// each number that follows.
const (
	tagLone      = 1
	tagEnd       = 2
	tagMark      = 3
	tagDigestEnd = 13 // the end marker of a frame of several groups

	maxSizeWidth   = 3
	minContentSize = 2
	// minGroupLength is the fewest bytes that a group takes.
	minGroupLength = 1 + 2 + minContentSize + ChecksumSize
)

// A BlockHeader states the two sizes of a block and its place in its group (SPEC.md
// section 3). The content follows it, and then the checksum.
type BlockHeader struct {
	Size        int  // decoded bytes, 1 to MaxBlockSize
	ContentSize int  // 2 to Size+1
	Link        Link // Lone, unless the frame is of version 3 or later
}

// Append appends the header to dst. Its length depends on Size and Link alone,
// so it can be written again in place once ContentSize is known.
func (h BlockHeader) Append(dst []byte) []byte {
	if h.Link != Lone {
		return h.appendPacked(dst)
	}
	width := word.Width(uint64(h.Size) + 1)
	dst = append(dst, byte(tagLone<<4|width))
	dst = word.Append(dst, uint64(h.Size), width)
	return word.Append(dst, uint64(h.ContentSize), width)
}

var (
	errBlockSize   = corrupt("block size is out of range")
	errHeaderWidth = corrupt("block header has the wrong width for its size")
	errContentSize = corrupt("content size is out of range")
)

// parseLoneHeader returns the header of a lone block whose two numbers fill src.
func parseLoneHeader(src []byte) (BlockHeader, error) {
	width := len(src) / 2
	h := BlockHeader{Size: int(word.Parse(src[:width])), ContentSize: int(word.Parse(src[width:]))}
	switch {
	case h.Size < 1 || h.Size > MaxBlockSize:
		return h, errBlockSize
	case width != word.Width(uint64(h.Size)+1):
		return h, errHeaderWidth
	case h.ContentSize < minContentSize || h.ContentSize > h.Size+1:
		return h, errContentSize
	}
	return h, nil
}
