package method

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/word"
)

// A Content is a content whose first byte has been read.
type Content struct {
	// Body starts at the second byte, is not empty, and runs to the end of the block's content. Its
	// spare capacity may be read, but has no meaning.
	Body       []byte
	Parameters int // from the first byte
	Size       int // how many bytes the content stands for
	Version    int // of its frame
}

// A Reader is what a method may use while it decodes.
type Reader struct {
	Parts   PartDecoder
	Scratch buffer.Stack
	Memory  Memory
	Group   Group
}

// A PartDecoder decodes the parts of a filter.
type PartDecoder interface {
	// DecodePart fills dst from the content at the start of src, and returns what follows that.
	DecodePart(dst, src []byte) (rest []byte, err error)
}

// A Group is what the earlier blocks of a group hand on to a method that is WholeBlock.
type Group struct {
	// Dictionary is the history before Bytes, which ends with the block that is being decoded.
	Dictionary, Bytes []byte
	Recent            lz.Recent
}

// Take returns the first n bytes of src and the rest.
func Take(src []byte, n int) (first, rest []byte, err error) {
	if len(src) < n {
		return nil, nil, ErrCut
	}
	return src[:n], src[n:], nil
}

// AppendCount appends a number that is at most size, in as many bytes as size takes.
func AppendCount(dst []byte, count, size int) []byte {
	return word.Append(dst, uint64(count), word.Width(uint64(size)))
}

// ParseCount undoes AppendCount. The count may be over size.
func ParseCount(src []byte, size int) (count int, rest []byte, err error) {
	field, rest, err := Take(src, word.Width(uint64(size)))
	return int(word.Parse(field)), rest, err
}

// ParseLength reads a varint (SPEC.md section 1) of at most MaxSize.
func ParseLength(src []byte) (length int, rest []byte, err error) {
	v, n := binary.Uvarint(src)
	switch {
	case n == 0:
		return 0, nil, ErrCut
	case n < 0 || v > MaxSize || n > 1 && src[n-1] == 0:
		return 0, nil, Corrupt("a length is out of range, or written too long")
	}
	return int(v), src[n:], nil
}
