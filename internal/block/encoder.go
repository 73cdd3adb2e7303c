// Package block puts a header and a checksum around each content, and verifies them (SPEC.md section 3).
package block

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/content"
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

// An Encoder holds the scratch memory for coding blocks. Its zero value is ready.
type Encoder struct {
	contents content.Encoder
	previous uint32 // the checksum of the latest block
}

// Framing is the room that a block needs around its content.
var Framing = content.Framing{
	HeaderSize:  headerSize,
	TrailerSize: format.ChecksumSize,
	MaxOverhead: format.MaxBlockOverhead,
}

func headerSize(b content.Block) int {
	var memory [format.MaxBlockOverhead]byte
	return len(headerOf(b).Append(memory[:0]))
}

func headerOf(b content.Block) format.BlockHeader {
	h := format.BlockHeader{Size: b.Size, ContentSize: b.ContentSize, Link: format.Linked}
	switch {
	case b.Lone:
		h.Link = format.Lone
	case b.Start == 0:
		h.Link = format.First
	}
	return h
}

// Encode codes a piece as whole blocks, within the bound of [content.Encoder.Encode]. They are valid
// until the next call. It also returns the checksum of the first, which a mark needs.
func (e *Encoder) Encode(p Piece, o content.Options) (out []byte, first uint32) {
	e.contents.Framing = &Framing
	out, blocks := e.contents.Encode(content.Input{Group: p.Group, Start: p.Start, More: p.More}, o)
	if p.Start == 0 {
		e.previous = format.GroupSeed(p.Position)
	}
	done := out[:0]
	for _, b := range blocks {
		e.previous = format.Checksum(p.Group[b.Start:][:b.Size], e.previous)
		if b.Start == p.Start {
			first = e.previous
		}
		done = headerOf(b).Append(done)
		done = binary.LittleEndian.AppendUint32(done[:len(done)+b.ContentSize], e.previous)
	}
	return out, first
}
