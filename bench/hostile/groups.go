//go:build linux

package main

import (
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
)

// A uniformGroup is a data frame of one group, whose blocks decode to zeros and differ only
// in their checksums. It makes its bytes as they are read, because a group of one-byte
// blocks takes more than the cap on memory. That time is charged to the decoder.
type uniformGroup struct {
	head, tail []byte // up to the end of the first block, and the end marker
	block      []byte // a linked block, less its checksum
	linked     int    // how many of those there are
	zeros      []byte // what each block decodes to
}

// groupOf gives a group of as many blocks of size zeros as fit in groupSize.
func groupOf(c content, size, groupSize int) func(format.Version) unit {
	return func(v format.Version) unit {
		field := c(size)
		blockOf := func(link format.Link) []byte {
			return append(format.BlockHeader{Size: size, ContentSize: len(field), Link: link}.Append(nil), field...)
		}
		g := &uniformGroup{block: blockOf(format.Linked), linked: groupSize/size - 1, zeros: make([]byte, size)}
		g.head = binary.LittleEndian.AppendUint32(append(v.AppendFrameHeader(nil), blockOf(format.First)...), v.BlockChecksum(g.zeros, 0))
		total := (g.linked + 1) * size
		g.tail = format.AppendEndMarker(nil, uint64(total))
		return unit{input: io.NewSectionReader(g, 0, int64(len(g.head)+g.linked*(len(g.block)+4)+len(g.tail))), size: total}
	}
}

func fullGroup(c content, size int) func(format.Version) unit {
	return groupOf(c, size, format.MaxGroupSize)
}

// tinyLinked fills a group with the shortest blocks that can hold a compact content.
func tinyLinked(c content) func(format.Version) unit {
	return func(v format.Version) unit { return fullGroup(c, shortest(c, sequenceSize, sequenceSize))(v) }
}

func (g *uniformGroup) ReadAt(p []byte, off int64) (int, error) {
	length := len(g.block) + 4
	for n := 0; n < len(p); {
		at := int(off) + n - len(g.head)
		switch i, within := at/length, at%length; {
		case at < 0:
			n += copy(p[n:], g.head[len(g.head)+at:])
		case i >= g.linked:
			n += copy(p[n:], g.tail[at-g.linked*length:])
		case within < len(g.block):
			n += copy(p[n:], g.block[within:])
		default:
			var sum [4]byte
			binary.LittleEndian.PutUint32(sum[:], v3.BlockChecksum(g.zeros, uint64((i+1)*len(g.zeros))))
			n += copy(p[n:], sum[within-len(g.block):])
		}
	}
	return len(p), nil
}

// withDictionary gives a frame whose one block copies 33 zeros from the end of its dictionary.
func withDictionary(v format.Version) unit {
	const size, oneMatch = 33, "\x27\x00\x01\x00\x00" + "\x01\x1e" + "\x01\x00"
	d := must(aifv.NewDictionary(make([]byte, aifv.MaxDictionarySize)))
	frame := groupOf(func(int) []byte { return []byte(oneMatch) }, size, size)(v).bytes()
	u := unitOf(append(format.AppendDictionaryFrameHeader(nil, d.ID()), frame[format.FrameHeaderSize:]...), size)
	u.dictionaries = []*aifv.Dictionary{d}
	return u
}

// Each sequence of these compact contents has seven literals and a match of three bytes, and
// so needs all four codes. Its other symbols are zeros.
const (
	compactMethod = 0x2F
	sequenceToken = 7 << 5
	sequenceSize  = 10
)

// compact returns a content with the given code changes, after which the codes for literals,
// tokens, lengths and distances are as given. Its n is a multiple of sequenceSize, and no
// symbol that it needs is a master.
func compact(changes []byte, codes [4]*model.Code) content {
	word := func(kind int, symbol byte) string {
		codeword, _ := must(codes[kind].Codebook()).Codeword(0, symbol)
		return codeword.Bits
	}
	return func(n int) []byte {
		sequence := word(1, sequenceToken) + word(2, 0) + strings.Repeat(word(0, 0), 7) + word(3, 0)
		bits := strings.Repeat(sequence, n/sequenceSize)
		stream := make([]byte, (len(bits)+7)/8)
		for i, bit := range []byte(bits) {
			stream[i/8] |= (bit - '0') << (i % 8)
		}
		return slices.Concat([]byte{compactMethod}, changes, stream)
	}
}

// codeChanges returns the first two bytes of code changes, with one choice for every kind.
func codeChanges(choice uint16) []byte {
	return binary.LittleEndian.AppendUint16(nil, 1|choice<<4|choice<<7|choice<<10|choice<<13)
}

// fixedCodes changes every code to the second fixed code of its kind, in which zeros are short.
func fixedCodes() content {
	var codes [4]*model.Code
	for kind := range codes {
		codes[kind] = format.FixedCode(4*kind + 1).Code()
	}
	return compact(codeChanges(5), codes)
}

// newCodes sends a code for every kind. codeFor returns one that has the given symbol, and
// whose last symbol can be its escape.
func newCodes(codeFor func(symbol byte) *model.Code) content {
	codes := [4]*model.Code{codeFor(0), codeFor(sequenceToken), codeFor(0), codeFor(0)}
	changes := codeChanges(uint16(len(codes[0].Trees)))
	for _, code := range codes {
		// With a Size of 0, a wide header is two bytes and the tree header.
		changes = append(changes, (&format.Content{Method: format.Wide, Code: code, Streams: 2}).Append(nil)[2:]...)
		if len(code.Symbols) < 256 {
			changes = append(changes, code.Symbols[len(code.Symbols)-1])
		}
	}
	return compact(changes, codes)
}

// largestGroupTables has two symbols, with the longest codewords in both of its trees.
func largestGroupTables(symbol byte) *model.Code {
	tree := model.Tree{{Length: 1}, {Length: format.MaxCodewordLength, Degree: 1}}
	return &model.Code{Symbols: []byte{symbol, symbol + 1}, Trees: []model.Tree{tree, tree}}
}

func largestGroupAlphabets(byte) *model.Code { return crowded(256, 2, format.MaxCodewordLength) }
