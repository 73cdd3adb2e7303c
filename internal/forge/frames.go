package forge

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// HeaderOf returns the header of a frame of version 1.
func HeaderOf(kind byte) []byte { return append([]byte(reference.Magic), 1, kind) }

// EndOf returns the end marker that has no digest.
func EndOf(total uint64) []byte {
	return Join([]byte{byte(0x20 + reference.Width(total))}, LE(total, reference.Width(total)))
}

// FrameOf returns a data frame of version 1 with a block for each piece.
func FrameOf(pieces ...Piece) []byte {
	frame, position := HeaderOf(0), uint64(0)
	for _, p := range pieces {
		frame = append(frame, BlockOf(p, position)...)
		position += uint64(len(p.Data))
	}
	return append(frame, EndOf(position)...)
}

// InVersion returns a copy of input whose first frame has the given version.
func InVersion(version int, input []byte) []byte { return With(input, 4, byte(version)) }

// Header3 and Header4 start data frames of those versions that have no dictionary.
var Header3, Header4 = InVersion(3, HeaderOf(reference.KindData)), InVersion(4, HeaderOf(reference.KindData))

// A Frame is a data frame of version 3 or 4 in its pieces, which a recipe may change.
type Frame struct {
	Header []byte
	Groups []FramedGroup
	End    []byte
}

// A FramedGroup is the bytes of a group, and the size that they decode to.
type FramedGroup struct {
	Mark   []byte // nil for the first group, and before version 4
	Blocks [][]byte
	Size   int
}

func (g FramedGroup) Bytes() []byte { return Join(g.Mark, Join(g.Blocks...)) }

// LastChecksum returns that of the group's last block.
func (g FramedGroup) LastChecksum() []byte { return ChecksumOf(g.Blocks[len(g.Blocks)-1]) }

// NewFrame returns a sound frame, in the version and with the dictionary that its header names.
func NewFrame(header []byte, groups ...Group) Frame {
	f, position := Frame{Header: header}, uint64(0)
	identifier := binary.LittleEndian.Uint64(Join(header[len(Header3):], make([]byte, 8)))
	for i, g := range groups {
		framed := FramedGroup{Size: len(DataOf(g.Pieces...))}
		if f.version() == 3 {
			framed.Blocks = g.Blocks(position)
		} else {
			framed.Blocks = g.ChainedBlocks(uint64(min(i, 1)))
		}
		if f.version() > 3 && i > 0 {
			w := reference.Width(position)
			if g.unplaced {
				w = 0
			}
			framed.Mark = Checked(MarkStart(w, position, f.Groups[i-1].LastChecksum()), framed.Blocks[0], identifier)
		}
		f.Groups, position = append(f.Groups, framed), position+uint64(framed.Size)
	}
	f.End = EndOf(position)
	if f.version() > 3 && len(groups) > 1 {
		f.End = EndOfGroups(position, f.Groups...)
	}
	return f
}

func (f Frame) version() int { return int(f.Header[4]) }

func (f Frame) Bytes() []byte {
	frame := slices.Clone(f.Header)
	for _, g := range f.Groups {
		frame = append(frame, g.Bytes()...)
	}
	return append(frame, f.End...)
}

// MarkStart returns all of a mark but its check, with a position of w bytes.
func MarkStart(w int, position uint64, previous []byte) []byte {
	return Join([]byte{byte(0x30 + w)}, []byte(reference.Magic[1:]), LE(position, w), previous)
}

// Checked completes the mark before a block, in a frame whose dictionary has the identifier.
func Checked(markStart, block []byte, identifier uint64) []byte {
	return Join(markStart, checksumField(Join(markStart, ChecksumOf(block)), identifier))
}

// EndOfGroups returns the end marker that has the digest of the groups.
func EndOfGroups(total uint64, groups ...FramedGroup) []byte {
	var digest uint64
	for _, g := range groups {
		digest = uint64(Checksum(g.LastChecksum(), digest))
	}
	return Join([]byte{byte(0xD0 + reference.Width(total))}, LE(total, reference.Width(total)), LE(digest, 4))
}

// FrameAfter is the bytes of NewFrame.
func FrameAfter(header []byte, groups ...Group) []byte { return NewFrame(header, groups...).Bytes() }

func Frame3Of(groups ...Group) []byte { return FrameAfter(Header3, groups...) }
func Frame4Of(groups ...Group) []byte { return FrameAfter(Header4, groups...) }

func DataOfGroups(groups ...Group) (data []byte) {
	for _, g := range groups {
		data = append(data, DataOf(g.Pieces...)...)
	}
	return data
}
