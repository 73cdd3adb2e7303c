//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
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

func runOf(value byte) []byte { return (&format.Content{Method: format.Run, Value: value}).Append(nil) }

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
	code := &model.Code{Symbols: []byte{0}, Trees: slices.Repeat([]model.Tree{{{Length: format.MaxCodewordLength}}}, trees)}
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

// streamsOf appends n zeros in a stream for each of sizes, which it fills.
func streamsOf(dst []byte, code *model.Code, n int, sizes []int) []byte {
	return must(must(stream.NewEncoder(code)).EncodeWide(dst, make([]byte, n), sizes))
}

func coded(code *model.Code) content {
	return func(n int) []byte {
		c := format.Content{Method: format.Coded, Size: n, Code: code, Streams: 1}
		streams := streamsOf(nil, code, n, c.Sizes())
		return append(c.Append(nil), streams...)
	}
}

func wide(code *model.Code, streams int) content {
	return func(n int) []byte {
		c := format.Content{Method: format.Wide, Size: n, Code: code, Streams: streams, WideSizes: new([format.MaxWideStreams]int)}
		return c.FinishWide(streamsOf(c.Append(nil), code, n, c.Sizes()))
	}
}

// fixed takes the given codes in turn.
func fixed(streams int, codes ...format.FixedCode) content {
	turn := 0
	return func(n int) []byte {
		turn++
		c := format.Content{Method: format.Fixed, Fixed: codes[turn%len(codes)], Streams: streams}
		payload := streamsOf(nil, c.Fixed.Code(), n, c.Sizes())
		return append(c.Append(nil), payload...)
	}
}

// filtered returns the header of c, zeros for its payload, and its parts.
func filtered(c format.Content, parts ...[]byte) []byte {
	return slices.Concat(c.Append(nil), make([]byte, c.PayloadSize()), bytes.Join(parts, nil))
}

// repeatPart returns count contents of n zeros each.
func repeatPart(part content, n, count int) (parts []byte) {
	for range count {
		parts = append(parts, part(n)...)
	}
	return parts
}

func planes(l format.Layout) func(content) content {
	return func(plane content) content {
		return func(n int) []byte {
			return filtered(format.Content{Method: format.Planes, Size: n, Layout: l}, repeatPart(plane, l.Elements(n), l.ElementSize))
		}
	}
}

// columns makes each byte of a record a column.
func columns(recordSize int) func(content) content {
	h := format.ColumnsHeader{RecordSize: recordSize}
	for end := range recordSize {
		h.EndColumn(end + 1)
	}
	return func(column content) content {
		return func(n int) []byte {
			return filtered(format.Content{Method: format.Columns, Size: n, Columns: h}, repeatPart(column, n/recordSize, recordSize))
		}
	}
}

var fourBytes = format.Numbers{ElementSize: 4, BigEndian: true}

// values has the longest table that n allows.
func values(part content) content {
	return func(n int) []byte {
		h := format.ValuesHeader{Numbers: fourBytes, Distinct: min(n/8, format.MaxDistinct)}
		return filtered(format.Content{Method: format.Values, Size: n, Values: h}, part(4*h.Distinct), part(n/4*h.RankSize()))
	}
}

func decimals(integers content) content {
	return func(n int) []byte {
		h := format.DecimalsHeader{Numbers: fourBytes, Places: format.MaxPlaces}
		return filtered(format.Content{Method: format.Decimals, Size: n, Decimals: h}, integers(n/4*4))
	}
}

// exceptions makes every eighth decimal an exception, which ends a call of the kernel.
// n is a multiple of 32.
func exceptions(n int) []byte {
	h := format.DecimalsHeader{Numbers: fourBytes, Exceptions: n / 32}
	topBytes := filtered(format.Content{Method: format.Sparse, Size: n / 4, Others: n / 32}, runOf(0x80), runOf(1))
	integers := filtered(format.Content{Method: format.Planes, Size: n, Layout: format.Layout{ElementSize: 4}}, run(n), run(n), run(n), topBytes)
	return filtered(format.Content{Method: format.Decimals, Size: n, Decimals: h}, integers, run(n/8))
}

// shortMatches has as many sequences as n allows: three bytes each, at a distance of one.
// Only the first has a literal. The distance symbols are the part that can nest.
func shortMatches(symbols content) content {
	return func(n int) []byte {
		h := format.MatchesHeader{Literals: 1 + (n-1)%3, Sequences: (n - 1) / 3}
		return filtered(format.Content{Method: format.Matches, Matches: h}, run(n), firstToken(h.Sequences), symbols(h.Sequences))
	}
}

// firstToken returns a content for the byte 20 and then n-1 zeros.
func firstToken(n int) []byte {
	if n < 300 {
		return slices.Concat([]byte{byte(format.Stored), 0x20}, make([]byte, n-1))
	}
	lengths := binary.AppendUvarint([]byte{byte(format.Stored), 0xff}, uint64(n-2-34-255))
	h := format.MatchesHeader{Literals: 2, Sequences: 1, Lengths: len(lengths) - 1}
	return filtered(format.Content{Method: format.Matches, Matches: h}, []byte{byte(format.Stored), 0x20, 0}, runOf(0x5f), run(1), lengths)
}

// matches has sequences of one literal and three bytes at a distance of one. Its literals and
// its distance symbols are parts of a quarter of n each.
func matches(part content) content {
	return func(n int) []byte {
		h := format.MatchesHeader{Literals: n - n/4*3, Sequences: n / 4}
		return filtered(format.Content{Method: format.Matches, Matches: h}, part(h.Literals), runOf(0x20), part(h.Sequences))
	}
}

// longMatches has sequences that are just long enough to need a varint, which each leave
// the kernel. Their literals, nearly all of n, are a part.
func longMatches(literals content) content {
	return func(n int) []byte {
		const sequence = 7 + 255 + 3
		h := format.MatchesHeader{Literals: n - n/sequence*3, Sequences: n / sequence, Lengths: n / sequence * 2}
		lengths := append([]byte{byte(format.Stored)}, bytes.Repeat([]byte{0xff, 0}, h.Sequences)...)
		return filtered(format.Content{Method: format.Matches, Matches: h}, literals(h.Literals), runOf(0xe0), run(n), lengths)
	}
}
