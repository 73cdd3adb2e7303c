package conformance

// The groups of version 3, put together field by field.

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// A group is blocks under construction. It works out their data and keeps the state that
// passes between them by itself, as a check on the reference.
type group struct {
	lone    bool
	pieces  []piece
	history []byte
	recent  recentDistances
	codes   [4]symbolCode
}

// groupOf starts a group with a first block. The pieces must not use the group's state.
func groupOf(pieces ...piece) group {
	return group{recent: firstDistances, codes: startingCodes()}.with(pieces...)
}

func loneBlock(pieces ...piece) group {
	g := groupOf(pieces...)
	g.lone = true
	return g
}

// pretending returns a group that is forged as if it had the bytes before its history.
func pretending(before []byte, g group) group {
	g.history = join(before, g.history)
	return g
}

// with returns the group with a further block for each piece.
func (g group) with(pieces ...piece) group {
	g.pieces, g.history = slices.Concat(g.pieces, pieces), join(g.history, dataOf(pieces...))
	return g
}

// withMatches returns the group with a further block of group matches. It takes the zero
// piece for no literals.
func (g group) withMatches(literals piece, pack packer, choose func(n int) int, sequences ...sequence) group {
	content := g.recent.partsOf(choose, sequences...).content(literals, pack)
	return g.with(piece{with(content, 0, reference.MethodGroupMatches), expanded(g.history, literals.data, sequences)})
}

func (g group) last() piece { return g.pieces[len(g.pieces)-1] }

// withLastContent returns the group with another content in its last block.
func (g group) withLastContent(content []byte) group {
	g.pieces = append(slices.Clone(g.pieces[:len(g.pieces)-1]), piece{content, g.last().data})
	return g
}

// A link is the tag type of a first or a linked block, less v.
type link int

const first, linked link = 2, 7

func (l link) blockOfWidth(v int, p piece, position uint64) []byte {
	sizes := uint64(len(p.data)-1) | uint64(len(p.content)-2)<<(4*v+2)
	return join([]byte{byte(int(l)+v)<<4 | byte(sizes%16)}, le(sizes/16, v), p.content, crcOf(p, position))
}

func (l link) blockOf(p piece, position uint64) []byte {
	least := map[link]int{first: 2, linked: 1}[l]
	return l.blockOfWidth(reference.PackedWidth(len(p.data), least), p, position)
}

func crcOf(p piece, position uint64) []byte {
	return le(reference.BlockChecksum(p.data, position, 3), 4)
}

// blocks returns the bytes of each block of a group that starts at the position.
func (g group) blocks(position uint64) (blocks [][]byte) {
	for i, p := range g.pieces {
		switch {
		case g.lone:
			block := blockOf(p, position)
			blocks = append(blocks, join(block[:len(block)-4], crcOf(p, position)))
		case i == 0:
			blocks = append(blocks, first.blockOf(p, position))
		default:
			blocks = append(blocks, linked.blockOf(p, position))
		}
		position += uint64(len(p.data))
	}
	return blocks
}

// header3 starts a data frame of version 3 that has no dictionary.
var header3 = inVersion(3, headerOf(reference.KindData))

func frame3Of(groups ...group) []byte { return frameAfter(header3, groups...) }

func frameAfter(header []byte, groups ...group) []byte {
	frame, position := slices.Clone(header), uint64(0)
	for _, g := range groups {
		frame = append(frame, join(g.blocks(position)...)...)
		for _, p := range g.pieces {
			position += uint64(len(p.data))
		}
	}
	return append(frame, endOf(position)...)
}

func dataOfGroups(groups ...group) (data []byte) {
	for _, g := range groups {
		data = append(data, dataOf(g.pieces...)...)
	}
	return data
}

// indexAfter returns an index that lists every group of a frame with that header.
func indexAfter(header []byte, groups ...group) []byte {
	var distances []uint64
	for _, g := range groups {
		distances = append(distances, uint64(len(join(g.blocks(0)...))), uint64(len(dataOf(g.pieces...))))
	}
	if len(groups) > 0 {
		distances[0] += uint64(len(header) - len(header3))
	}
	return indexOf(distances...)
}
