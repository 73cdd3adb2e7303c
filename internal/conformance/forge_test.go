package conformance

// Inputs put together field by field, whether or not the format allows them.

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/internal/reference"
)

func join(parts ...[]byte) []byte { return slices.Concat(parts...) }

func repeat(s string, n int) []byte { return bytes.Repeat([]byte(s), n) }

// le returns x as a number of w bytes.
func le(x uint64, w int) []byte { return binary.LittleEndian.AppendUint64(nil, x)[:w] }

// with returns a copy of data in which byte i is b. A negative i counts from the end.
func with(data []byte, i int, b byte) []byte {
	data = slices.Clone(data)
	data[(i+len(data))%len(data)] = b
	return data
}

// A piece is a content and the bytes that it is meant to stand for.
type piece struct{ content, data []byte }

func storedPiece(data []byte) piece { return piece{join([]byte{reference.MethodStored}, data), data} }

func runPiece(b byte, n int) piece {
	return piece{[]byte{reference.MethodRun, b}, bytes.Repeat([]byte{b}, n)}
}

// fits reports whether a block can hold the piece.
func (p piece) fits() bool { return len(p.content) <= len(p.data)+1 }

func headerOf(kind byte) []byte { return append([]byte(reference.Magic), 1, kind) }

func blockOfWidth(w int, p piece, position uint64) []byte {
	return join([]byte{byte(0x10 + w)}, le(uint64(len(p.data)), w), le(uint64(len(p.content)), w),
		p.content, le(reference.Checksum(p.data, position), 4))
}

func blockOf(p piece, position uint64) []byte {
	return blockOfWidth(reference.Width(uint64(len(p.data))+1), p, position)
}

func endOf(total uint64) []byte {
	return join([]byte{byte(0x20 + reference.Width(total))}, le(total, reference.Width(total)))
}

// frameOf returns a data frame of version 1 with a block for each piece.
func frameOf(pieces ...piece) []byte {
	frame, position := headerOf(0), uint64(0)
	for _, p := range pieces {
		frame = append(frame, blockOf(p, position)...)
		position += uint64(len(p.data))
	}
	return append(frame, endOf(position)...)
}

// inVersion returns a copy of input whose first frame has the given version.
func inVersion(version int, input []byte) []byte { return with(input, 4, byte(version)) }

func dataOf(pieces ...piece) (data []byte) {
	for _, p := range pieces {
		data = append(data, p.data...)
	}
	return data
}

// prelude is the start of the group in which frameAround puts a content of version 3.
func prelude() group { return groupOf(counting(300)).withCompact(nil, "prelude", sequence{7, 9, 100}) }

// frameAround returns a frame around any content field, whose checksums are right if the
// reference can decode it. In version 3 the content follows the prelude, and comes twice, so
// that it also meets the state that it leaves.
func frameAround(field []byte, size, version int) []byte {
	p := piece{field, make([]byte, size)}
	if version == 3 {
		return repaired(frame3Of(prelude().with(p, p)))
	}
	return repaired(inVersion(version, frameOf(p)))
}

func skippableOf(kind byte, payload []byte) []byte {
	return join(headerOf(kind), le(uint64(len(payload)), 4), payload, le(reference.Checksum(payload, uint64(kind)), 4))
}

func varints(values ...uint64) (out []byte) {
	for _, v := range values {
		out = binary.AppendUvarint(out, v)
	}
	return out
}

func indexPayload(pairs []byte, frameLength uint64) []byte {
	return join(pairs, le(frameLength, 8), le(uint64(len(pairs))+12, 4))
}

// indexOf returns an index with the given distances and the trailer they imply.
func indexOf(distances ...uint64) []byte {
	sums := [2]uint64{6, 0}
	for i, distance := range distances {
		sums[i%2] += distance
	}
	return skippableOf(reference.KindIndex, indexPayload(varints(distances...), sums[0]+1+uint64(reference.Width(sums[1]))))
}

// distancesOf returns the distances of an index that lists every block.
func distancesOf(pieces ...piece) (distances []uint64) {
	for _, p := range pieces {
		distances = append(distances, uint64(len(blockOf(p, 0))), uint64(len(p.data)))
	}
	return distances
}

func indexedFrameOf(pieces ...piece) []byte {
	return join(frameOf(pieces...), indexOf(distancesOf(pieces...)...))
}

// Bit fields are strings of '0' and '1', in the order in which they are read.

func bitsField(x, w int) (field string) {
	for i := range w {
		field += string(rune('0' + x>>i&1))
	}
	return field
}

func unaryField(x int) string   { return strings.Repeat("0", x) + "1" }
func riceField(x, k int) string { return unaryField(x>>k) + bitsField(x, k) }

func gammaField(x int) string {
	q := bits.Len(uint(x+1)) - 1
	return unaryField(q) + bitsField(x+1, q)
}

// packed fills bytes with the bits, and pads them with zeros.
func packed(fields string) []byte {
	out := make([]byte, (len(fields)+7)/8)
	for i, c := range []byte(fields) {
		out[i/8] |= (c - '0') << (i % 8)
	}
	return out
}

// spelledPiece returns a coded piece with m trees, whose streams have lengths of
// one byte.
func spelledPiece(data []byte, m int, header string, streams ...string) piece {
	parameters := bits.Len(uint(len(streams))) - 1 + 4*(m-1)
	field := join([]byte{byte(reference.MethodCoded + 8*parameters)}, packed(header))
	var payload []byte
	for _, stream := range streams {
		field, payload = append(field, byte(len(packed(stream)))), append(payload, packed(stream)...)
	}
	return piece{join(field, payload), data}
}
