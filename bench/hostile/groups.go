//go:build linux

package main

import (
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// A uniformGroup is a data frame of version 3 with one group, whose blocks decode to zeros and differ only
// in their checksums. It makes its bytes as they are read, because a group of one-byte
// blocks takes more than the cap on memory. That time is charged to the decoder.
type uniformGroup struct {
	head, tail []byte // up to the end of the first block, and the end marker
	block      []byte // a linked block, less its checksum
	linked     int    // how many of those there are
	zeros      []byte // what each block decodes to
}

// groupOf gives a group of as many blocks of size zeros as fit in groupSize.
func groupOf(c content, size, groupSize int) maker {
	return func(version int) unit {
		p := forge.Piece{Content: c(size), Data: make([]byte, size)}
		block := forge.Linked.BlockOf(p, 0)
		g := &uniformGroup{block: block[:len(block)-4], linked: groupSize/size - 1, zeros: p.Data}
		total := (g.linked + 1) * size
		g.head, g.tail = forge.Join(forge.Header3, forge.First.BlockOf(p, 0)), forge.EndOf(uint64(total))
		return unit{input: io.NewSectionReader(g, 0, int64(len(g.head)+g.linked*(len(g.block)+4)+len(g.tail))), size: total}
	}
}

func fullGroup(c content, size int) maker {
	return groupOf(c, size, reference.MaxGroup)
}

// tinyLinked fills a group with the shortest blocks that can hold a compact content.
func tinyLinked(c content) maker {
	return func(version int) unit { return fullGroup(c, shortest(c, sequenceSize, sequenceSize))(version) }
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
			binary.LittleEndian.PutUint32(sum[:], forge.CRC(g.zeros, uint64((i+1)*len(g.zeros))))
			n += copy(p[n:], sum[within-len(g.block):])
		}
	}
	return len(p), nil
}

// markedFrame returns a frame of version 4 whose groups each have so many blocks of size zeros.
func markedFrame(c content, size, blocks, groups int) forge.Frame {
	g := forge.GroupOf(slices.Repeat([]forge.Piece{{Content: c(size), Data: make([]byte, size)}}, blocks)...)
	return forge.NewFrame(forge.Header4, slices.Repeat([]forge.Group{g}, groups)...)
}

func marked(c content, size, blocks, groups int) maker {
	return func(int) unit { return unitOf(markedFrame(c, size, blocks, groups).Bytes(), size*blocks*groups) }
}

// withDictionary gives a frame whose one block copies 33 zeros from the end of its dictionary.
func withDictionary(version int) unit {
	const size, oneMatch = 33, "\x27\x00\x01\x00\x00" + "\x01\x1e" + "\x01\x00"
	d := forge.DictionaryOf(&forge.CodeChanges{}, make([]byte, aifv.MaxDictionarySize))
	frame := groupOf(func(int) []byte { return []byte(oneMatch) }, size, size)(version).bytes()
	u := unitOf(forge.Join(d.Header, frame[frameHeader:]), size)
	u.dictionaries = []*aifv.Dictionary{must(aifv.ParseDictionary(d.File))}
	return u
}

// Each sequence of these compact contents has seven literals and a match of three bytes, and
// so needs all four codes. Its other symbols are zeros.
const (
	sequenceToken = 7 << 5
	sequenceSize  = 10
)

// compact returns a content that makes the given change to every code. Its n is a multiple
// of sequenceSize, and no symbol that it needs is a master.
func compact(changes forge.CodeChanges) content {
	var codes [4]forge.SymbolCode
	header := forge.Join([]byte{reference.MethodCompact}, changes.Apply(&codes))
	recent := forge.FirstDistances
	sequence := forge.StreamOf(codes, recent.ItemsOf(make([]byte, 7), forge.FirstWay, forge.Sequence{Count: 7, Length: 3, Distance: 1}))
	return func(n int) []byte { return forge.Join(header, forge.Packed(strings.Repeat(sequence, n/sequenceSize))) }
}

// fixedCodes changes every code to the second fixed code of its kind, in which zeros are short.
func fixedCodes() content {
	return compact(forge.CodeChanges{forge.FixedChoice(1), forge.FixedChoice(5), forge.FixedChoice(9), forge.FixedChoice(13)})
}

// newCodes sends a code for every kind. codeFor returns one that has the given symbol, and
// whose last symbol can be its escape.
func newCodes(codeFor func(symbol byte) *model.Code) content {
	var changes forge.CodeChanges
	for kind, symbol := range []byte{0, sequenceToken, 0, 0} {
		code := codeFor(symbol)
		changes[kind] = forge.NewCode(code, code.Symbols[len(code.Symbols)-1])
	}
	return compact(changes)
}

// largestGroupTables has two symbols, with the longest codewords in both of its trees.
func largestGroupTables(symbol byte) *model.Code {
	tree := model.Tree{{Length: 1}, {Length: reference.MaxLength, Degree: 1}}
	return &model.Code{Symbols: []byte{symbol, symbol + 1}, Trees: []model.Tree{tree, tree}}
}

func largestGroupAlphabets(byte) *model.Code { return crowded(256, 2, reference.MaxLength) }
