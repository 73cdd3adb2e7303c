package forge

import (
	"bytes"

	"github.com/aifvzip/aifvzip/internal/reference"
)

// A Piece is a content and the bytes that it is meant to stand for.
type Piece struct{ Content, Data []byte }

func StoredPiece(data []byte) Piece { return Piece{Join([]byte{reference.MethodStored}, data), data} }

func RunPiece(b byte, n int) Piece {
	return Piece{[]byte{reference.MethodRun, b}, bytes.Repeat([]byte{b}, n)}
}

// Fits reports whether a block can hold the piece.
func (p Piece) Fits() bool { return len(p.Content) <= len(p.Data)+1 }

func DataOf(pieces ...Piece) (data []byte) {
	for _, p := range pieces {
		data = append(data, p.Data...)
	}
	return data
}

// A Packer makes a content for the given bytes.
type Packer func(data []byte) Piece

// DecodedPiece returns the piece of a valid content. Its data comes from the reference.
func DecodedPiece(content []byte, n int) Piece {
	return Piece{content, must(reference.ContentField(content, n, 2))}
}
