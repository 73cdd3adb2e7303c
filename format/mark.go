package format

import (
	"bytes"
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/word"
)

// A mark is a tag, the end of a frame's magic number, the position, the checksum before the mark,
// and a check of all those (SPEC.md section 3.3).
const (
	markMagic        = "FV\x1A"
	markPositionAt   = 1 + len(markMagic)
	minMarkSize      = markPositionAt + 2*ChecksumSize
	maxPositionWidth = 8

	// MaxMarkSize is the greatest length of a mark.
	MaxMarkSize = minMarkSize + maxPositionWidth
)

// A Mark opens each group of a frame but the first. It ties the group to the one before it, and can
// be found after damage.
type Mark struct {
	Position   uint64 // of the group in its frame, or 0 to leave it out
	Previous   uint32 // the checksum of the block before the mark
	First      uint32 // the checksum of the block after it
	Dictionary uint32 // the identifier that the frame names, or 0
}

// Append appends the mark to dst.
func (m Mark) Append(dst []byte) []byte {
	start, width := len(dst), word.Width(m.Position)
	dst = append(append(dst, byte(tagMark<<4|width)), markMagic...)
	dst = binary.LittleEndian.AppendUint32(word.Append(dst, m.Position, width), m.Previous)
	// The check takes the place of the last bytes that it covers.
	hashed := binary.LittleEndian.AppendUint32(dst, m.First)
	return AppendChecksum(hashed[:len(dst)], hashed[start:], m.Dictionary)
}

// StartSize is how many bytes [FindStart] needs to see of a frame or a mark.
const StartSize = len(magic)

// FindStart returns the index in p of the first magic number of a frame or a mark, counted from the
// mark's tag, or -1 if there is none. Other data can look the same.
func FindStart(p []byte) int {
	for at := 0; at < len(p); at++ {
		i := bytes.Index(p[at+1:], []byte(markMagic))
		if i < 0 {
			break
		}
		at += i
		if p[at] == magic[0] || p[at]>>4 == tagMark {
			return at
		}
	}
	return -1
}

// A Digest sums up the groups of a frame, for its end marker (SPEC.md section 3.4). The zero value
// is that of no groups.
type Digest struct {
	groups uint64
	sum    uint32
}

// Add counts a group that has ended, given the checksum of its last block.
func (d *Digest) Add(last uint32) {
	var memory [ChecksumSize]byte
	d.groups, d.sum = d.groups+1, Checksum(binary.LittleEndian.AppendUint32(memory[:0], last), d.sum)
}

// AppendEndMarker appends to dst the marker that closes a frame of these groups, which decode to
// total bytes.
func (d Digest) AppendEndMarker(dst []byte, total uint64) []byte {
	if d.groups < 2 {
		return AppendEndMarker(dst, total)
	}
	return binary.LittleEndian.AppendUint32(appendTotal(dst, tagDigestEnd, total), d.sum)
}
