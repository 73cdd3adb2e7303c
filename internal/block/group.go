package block

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/lz"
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

// isGroup reports whether the piece is a whole group.
func (p *Piece) isGroup() bool { return p.Start == 0 && !p.More }

// A group is what an Encoder knows of the group that it is coding.
type group struct {
	piece   Piece // the latest piece. Encode sets its Group to nil when it returns
	version format.Version
	// links is false if the options keep every block lone.
	links bool

	finder lz.Finder
	parser lz.Parser
	carry  carry
	head   head
}

// begin starts on a piece.
func (g *group) begin(p Piece, o Options, effort *lz.Effort) {
	g.piece, g.version, g.links = p, o.Format, o.Links()
	if g.head.doubtful = false; p.Start == 0 && o.findsMatches() {
		g.head.used = false
		g.finder.Reset()
		g.parser.Reset(effort, len(p.Group))
		g.carry.reset()
	}
}

// header returns the header of a block of size bytes at start in the group, without its ContentSize.
func (g *group) header(size, start int) format.BlockHeader {
	h := format.BlockHeader{Size: size}
	switch {
	case !g.links:
	case start > 0:
		h.Link = format.Linked
	case g.piece.More || size < len(g.piece.Group) || g.head.used: // a lone block has no dictionary
		h.Link = format.First
	}
	return h
}

// openBlock appends the header of a block for an array. It lacks the size of the content.
func (g *group) openBlock(dst []byte, a *choose.Array) []byte {
	return g.header(len(a.Data), a.Start).Append(dst)
}

// closeBlock completes a block. out is dst followed by the header from openBlock and the
// content. It returns dst and false if the content is empty, or longer than a block may hold.
func (g *group) closeBlock(dst, out []byte, a *choose.Array) (_ []byte, ok bool) {
	h := g.header(len(a.Data), a.Start)
	h.ContentSize = len(out) - len(h.Append(out[:len(dst)]))
	if h.ContentSize == 0 || h.ContentSize > h.Size+1 {
		return out[:len(dst)], false
	}
	h.Append(out[:len(dst)])
	return binary.LittleEndian.AppendUint32(out, g.version.BlockChecksum(a.Data, g.piece.Position+uint64(a.Start-g.piece.Start))), true
}
