package block

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/aifv/internal/lz"
	"github.com/aifvzip/aifvzip/format"
)

// A Piece is the bytes that one call of Encode codes, with those of their group before them.
type Piece struct {
	// Group[Start:] is to be coded, and is not empty. A Start of 0 begins a group. Otherwise
	// the Encoder's last call coded the bytes before Start, which may since have moved in
	// memory. Group has at most format.MaxGroupSize bytes.
	Group []byte
	Start int
	// Position is that of Group[Start] in its frame.
	Position uint64
	// More says that the group may go on after this piece.
	More bool
}

// A group is what an Encoder knows of the group that it is coding.
type group struct {
	// position is that of the group's first byte in its frame, and size its bytes so far.
	position uint64
	size     int
	// links is false if the options keep every block lone. more is that of the latest Piece.
	links, more bool
	version     format.Version

	bytes      []byte // up to the end of the latest Piece, during Encode
	pieceStart int
	parser     lz.Parser
	carry      carry
}

// Encode codes a piece as whole blocks. They exceed it by at most format.MaxBlockOverhead
// for each BlockSize, or else DefaultSize, that it starts. The result is valid until the
// next call.
func (e *Encoder) Encode(p Piece, o Options) []byte {
	e.options = o
	g := &e.group
	g.position, g.size, g.pieceStart, g.more, g.bytes = p.Position-uint64(p.Start), len(p.Group), p.Start, p.More, p.Group
	g.links, g.version = o.Format >= format.Version3 && o.findsMatches(), o.Format
	if g.links && p.Start == 0 {
		g.parser.Reset(o.level().parse, len(p.Group))
		g.carry.reset()
	}
	e.scratch.Reset() // an earlier call may have ended in a panic, such as a fault in a mapped file
	e.out = e.out[:0]
	position := p.Position
	for src := range slices.Chunk(p.Group[p.Start:], o.Size()) {
		e.encode(src, position)
		position += uint64(len(src))
	}
	g.bytes = nil
	return e.out
}

// header returns the header of a block of size bytes at position, without its ContentSize.
func (g *group) header(size int, position uint64) format.BlockHeader {
	h := format.BlockHeader{Size: size}
	switch {
	case !g.links:
	case position > g.position:
		h.Link = format.Linked
	case g.more || size < g.size:
		h.Link = format.First
	}
	return h
}

// openBlock appends a header for src that lacks the size of the content.
func (g *group) openBlock(dst, src []byte, position uint64) []byte {
	return g.header(len(src), position).Append(dst)
}

// closeBlock completes the block for src that starts at dst[start] and has its content.
func (g *group) closeBlock(dst []byte, start int, src []byte, position uint64) []byte {
	h := g.header(len(src), position)
	h.ContentSize = len(dst) - len(h.Append(dst[:start]))
	h.Append(dst[:start])
	return binary.LittleEndian.AppendUint32(dst, g.version.BlockChecksum(src, position))
}
