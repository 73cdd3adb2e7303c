package forge

import "github.com/aifvzip/aifvzip/internal/reference"

// BlockOfWidth returns a lone block of version 1 or 2, whose sizes have w bytes.
func BlockOfWidth(w int, p Piece, position uint64) []byte {
	return Join([]byte{byte(0x10 + w)}, LE(uint64(len(p.Data)), w), LE(uint64(len(p.Content)), w),
		p.Content, checksumField(p.Data, position))
}

// BlockOf returns a lone block of version 1 or 2.
func BlockOf(p Piece, position uint64) []byte {
	return BlockOfWidth(reference.Width(uint64(len(p.Data))+1), p, position)
}

// A Link is the tag type of a first or a linked block, less v.
type Link int

const First, Linked Link = 2, 7

// BlockOfWidth returns a block of version 3, with v bytes after its tag.
func (l Link) BlockOfWidth(v int, p Piece, position uint64) []byte {
	sizes := uint64(len(p.Data)-1) | uint64(len(p.Content)-2)<<(4*v+2)
	return Join([]byte{byte(int(l)+v)<<4 | byte(sizes%16)}, LE(sizes/16, v), p.Content, crcField(p, position))
}

// BlockOf returns a block of version 3.
func (l Link) BlockOf(p Piece, position uint64) []byte {
	least := 1
	if l == First {
		least = 2
	}
	return l.BlockOfWidth(reference.PackedWidth(len(p.Data), least), p, position)
}

func crcField(p Piece, position uint64) []byte { return LE(uint64(CRC(p.Data, position)), 4) }

// Blocks returns the bytes of each block of a group of version 3 that starts at the position.
func (g Group) Blocks(position uint64) (blocks [][]byte) {
	for i, p := range g.Pieces {
		switch {
		case g.lone:
			block := BlockOf(p, position)
			blocks = append(blocks, Join(block[:len(block)-4], crcField(p, position)))
		case i == 0:
			blocks = append(blocks, First.BlockOf(p, position))
		default:
			blocks = append(blocks, Linked.BlockOf(p, position))
		}
		position += uint64(len(p.Data))
	}
	return blocks
}

// ChainedBlocks returns the bytes of each block of a group of version 4, of which the first has the seed.
func (g Group) ChainedBlocks(seed uint64) [][]byte {
	blocks := g.Blocks(0)
	for i, p := range g.Pieces {
		blocks[i] = Resealed(blocks[i], p.Data, seed)
		seed = SeedAfter(blocks[i])
	}
	return blocks
}
