//go:build linux

package main

import (
	"bytes"

	"github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// damaged gives a sound frame and then 1 MiB of the junk, to be read with salvage.
func damaged(junk []byte) maker {
	return func(int) unit {
		sound := forge.RunPiece(0, 1)
		u := unitOf(forge.Join(forge.Frame4Of(forge.LoneBlock(sound)), bytes.Repeat(junk, 1<<20/len(junk))), len(sound.Data))
		u.salvage = true
		return u
	}
}

// falseBlock returns a lone block that says it has so many bytes, and whose checksum is wrong.
func falseBlock(size int, content []byte) []byte {
	w := reference.Width(uint64(size) + 1)
	return forge.Join([]byte{byte(0x10 + w)}, forge.LE(uint64(size), w), forge.LE(uint64(len(content)), w), content, make([]byte, 4))
}

// afterMark puts a mark with a sound check before a block, which must then be decoded.
func afterMark(block []byte) []byte {
	return forge.Join(forge.Checked(forge.MarkStart(0, 0, make([]byte, 4)), block, 0), block)
}

var (
	longRun = falseBlock(reference.MaxBlock, run(reference.MaxBlock))
	// longHeader claims the longest content.
	longHeader = forge.Join([]byte{0x13}, forge.LE(reference.MaxBlock, 3), forge.LE(reference.MaxBlock, 3))
)

func falseTables() []byte {
	c := manyColumns(coded(largestTables))
	size := shortest(c, maxRecord, maxRecord)
	return falseBlock(size, c(size))
}

func falseFields() []byte {
	s := shape{1 << 18, 2, 1<<15 - 1, 4}
	return falseBlock(s.size, s.content(nestedRows()))
}
