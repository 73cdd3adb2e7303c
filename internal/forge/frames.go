package forge

import (
	"hash/crc32"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/aifvzip/aifvzip/internal/reference"
)

func HeaderOf(kind byte) []byte { return append([]byte(reference.Magic), 1, kind) }

func BlockOfWidth(w int, p Piece, position uint64) []byte {
	return Join([]byte{byte(0x10 + w)}, LE(uint64(len(p.Data)), w), LE(uint64(len(p.Content)), w),
		p.Content, checksum(p.Data, position))
}

func BlockOf(p Piece, position uint64) []byte {
	return BlockOfWidth(reference.Width(uint64(len(p.Data))+1), p, position)
}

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

// A Link is the tag type of a first or a linked block, less v.
type Link int

const First, Linked Link = 2, 7

func (l Link) BlockOfWidth(v int, p Piece, position uint64) []byte {
	sizes := uint64(len(p.Data)-1) | uint64(len(p.Content)-2)<<(4*v+2)
	return Join([]byte{byte(int(l)+v)<<4 | byte(sizes%16)}, LE(sizes/16, v), p.Content, crcOf(p, position))
}

func (l Link) BlockOf(p Piece, position uint64) []byte {
	least := map[Link]int{First: 2, Linked: 1}[l]
	return l.BlockOfWidth(reference.PackedWidth(len(p.Data), least), p, position)
}

func crcOf(p Piece, position uint64) []byte { return LE(uint64(CRC(p.Data, position)), 4) }

// CRC is the function crc of SPEC.md.
func CRC(data []byte, seed uint64) uint32 {
	return crc32.Update(uint32(seed)^uint32(seed>>32), castagnoli, data)
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum is the function of that name in SPEC.md.
func checksum(data []byte, seed uint64) []byte {
	var digest xxhash.Digest
	digest.ResetWithSeed(seed)
	digest.Write(data)
	return LE(digest.Sum64(), 4)
}

// Blocks returns the bytes of each block of a group that starts at the position.
func (g Group) Blocks(position uint64) (blocks [][]byte) {
	for i, p := range g.Pieces {
		switch {
		case g.lone:
			block := BlockOf(p, position)
			blocks = append(blocks, Join(block[:len(block)-4], crcOf(p, position)))
		case i == 0:
			blocks = append(blocks, First.BlockOf(p, position))
		default:
			blocks = append(blocks, Linked.BlockOf(p, position))
		}
		position += uint64(len(p.Data))
	}
	return blocks
}

// Header3 starts a data frame of version 3 that has no dictionary.
var Header3 = InVersion(3, HeaderOf(reference.KindData))

func Frame3Of(groups ...Group) []byte { return FrameAfter(Header3, groups...) }

func FrameAfter(header []byte, groups ...Group) []byte {
	frame, position := slices.Clone(header), uint64(0)
	for _, g := range groups {
		frame = append(frame, Join(g.Blocks(position)...)...)
		for _, p := range g.Pieces {
			position += uint64(len(p.Data))
		}
	}
	return append(frame, EndOf(position)...)
}

func DataOfGroups(groups ...Group) (data []byte) {
	for _, g := range groups {
		data = append(data, DataOf(g.Pieces...)...)
	}
	return data
}
