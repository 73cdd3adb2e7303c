//go:build linux

package main

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// A content gives a content for n zeros. The decoder does no less work for them than
// for other bytes, and their checksum is known without decoding.
type content func(n int) []byte

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func run(int) []byte { return runOf(0) }

func runOf(value byte) []byte { return forge.RunPiece(value, 0).Content }

// within encloses part in a filter so many times.
func within(times int, filter func(content) content, part content) content {
	for range times {
		part = filter(part)
	}
	return part
}

// lopsided returns a code in which zeros take no bits, and whose other trees have the
// longest codewords. With eight trees, its 6 bytes call for the largest table.
func lopsided(trees int) *model.Code {
	code := &model.Code{Symbols: []byte{0}, Trees: slices.Repeat([]model.Tree{{{Length: reference.MaxLength}}}, trees)}
	code.Trees[0] = model.Tree{{}}
	return code
}

// crowded returns a code with so many symbols in each tree. Zeros take two bits, and the
// others take length.
func crowded(symbols, trees int, length uint16) *model.Code {
	tree := slices.Repeat(model.Tree{{Length: length}}, symbols)
	tree[0].Length = 2
	code := &model.Code{Trees: slices.Repeat([]model.Tree{tree}, trees)}
	for symbol := range symbols {
		code.Symbols = append(code.Symbols, byte(symbol))
	}
	return code
}

// remembered keeps the latest content, since a filter asks for hundreds of one size.
func remembered(c content) content {
	var (
		size   int
		latest []byte
	)
	return func(n int) []byte {
		if n != size {
			size, latest = n, c(n)
		}
		return latest
	}
}

func coded(code *model.Code) content {
	return remembered(func(n int) []byte { return forge.CodedPiece(make([]byte, n), code, 1).Content })
}

func wide(code *model.Code, streams int) content {
	return remembered(func(n int) []byte { return forge.WidePartsOf(make([]byte, n), code, streams).Piece(0).Content })
}

// fixed takes the given codes in turn.
func fixed(streams int, codes ...int) content {
	turn := 0
	return func(n int) []byte {
		turn++
		return forge.FixedPiece(make([]byte, n), codes[turn%len(codes)], streams).Content
	}
}

func stored(data ...byte) []byte { return forge.StoredPiece(data).Content }

// edges returns the bytes that follow the last whole element of n bytes.
func edges(n, elementSize int) []byte { return make([]byte, n%elementSize) }

// repeatPart returns count contents of n zeros each.
func repeatPart(part content, n, count int) (parts []byte) {
	for range count {
		parts = append(parts, part(n)...)
	}
	return parts
}

func planes(l forge.Layout) func(content) content {
	return func(plane content) content {
		return func(n int) []byte { return forge.Join(l.Header(n), edges(n, l.E), repeatPart(plane, n/l.E, l.E)) }
	}
}

// columns makes each byte of a record a column.
func columns(recordSize int) func(content) content {
	header := forge.ColumnsHeader(0, slices.Repeat([]int{1}, recordSize)...)
	return func(column content) content {
		return func(n int) []byte {
			return forge.Join(header, edges(n, recordSize), repeatPart(column, n/recordSize, recordSize))
		}
	}
}

var fourBytes = forge.Numbers{E: 4, BigEndian: true}

// values has the longest table that n allows.
func values(part content) content {
	return func(n int) []byte {
		k := min(n/8, 1<<16)
		return forge.Join(forge.ValuesHeader(fourBytes, k), edges(n, 4), part(4*k), part(n/4*len(forge.RanksOf(k, 0))))
	}
}

func decimals(integers content) content {
	const mostPlaces = 22
	return func(n int) []byte {
		return forge.Join(forge.DecimalsHeader(fourBytes, mostPlaces, 0, n), edges(n, 4), integers(n/4*4))
	}
}

// exceptions makes every eighth decimal an exception, which ends a call of the kernel.
// n is a multiple of 32.
func exceptions(n int) []byte {
	topBytes := forge.Join(forge.SparseHeader(0, n/32, n/4), runOf(0x80), runOf(1))
	integers := forge.Join(forge.Layout{E: 4}.Header(n), run(n), run(n), run(n), topBytes)
	return forge.Join(forge.DecimalsHeader(fourBytes, 0, n/32, n), integers, run(n/8))
}

// shortMatches has as many sequences as n allows: three bytes each, at a distance of one.
// Only the first has a literal. The distance symbols are the part that can nest.
func shortMatches(symbols content) content {
	return func(n int) []byte {
		sequences := (n - 1) / 3
		return forge.Join(forge.MatchesHeader(n-3*sequences, sequences, 0, nil), run(n), firstToken(sequences), symbols(sequences))
	}
}

// firstToken returns a content for the byte 20 and then n-1 zeros.
func firstToken(n int) []byte {
	if n < 300 {
		return forge.Join(stored(0x20), make([]byte, n-1))
	}
	literals := forge.StoredPiece([]byte{0x20, 0})
	return forge.MatchesPiece(literals, forge.StoredPiece, forge.FirstWay, forge.Sequence{Count: 2, Length: n - 2, Distance: 1}).Content
}

// matches has sequences of one literal and three bytes at a distance of one. Its literals and
// its distance symbols are parts of a quarter of n each.
func matches(part content) content {
	return func(n int) []byte {
		literals, sequences := n-n/4*3, n/4
		return forge.Join(forge.MatchesHeader(literals, sequences, 0, nil), part(literals), runOf(0x20), part(sequences))
	}
}

// longMatches has sequences that are just long enough to need a varint, which each leave
// the kernel. Their literals, nearly all of n, are a part.
func longMatches(part content) content {
	return func(n int) []byte {
		sequences := n / (7 + 255 + 3)
		literals, lengths := n-3*sequences, forge.Repeat("\xff\x00", sequences)
		return forge.Join(forge.MatchesHeader(literals, sequences, len(lengths), nil), part(literals), runOf(0xe0), run(n), stored(lengths...))
	}
}
