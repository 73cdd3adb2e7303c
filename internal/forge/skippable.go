package forge

import (
	"slices"

	"github.com/aifvzip/aifvzip/internal/reference"
)

func SkippableOf(kind byte, payload []byte) []byte {
	return Join(HeaderOf(kind), LE(uint64(len(payload)), 4), payload, checksumField(payload, uint64(kind)))
}

func IndexPayload(pairs []byte, frameLength uint64) []byte {
	return Join(pairs, LE(frameLength, 8), LE(uint64(len(pairs))+12, 4))
}

// IndexOf returns an index of version 1 with the given distances and the trailer they imply.
func IndexOf(distances ...uint64) []byte { return IndexIn(1, distances...) }

// IndexIn is IndexOf for any version.
func IndexIn(version int, distances ...uint64) []byte {
	sums := [2]uint64{6, 0}
	for i, distance := range distances {
		sums[i%2] += distance
	}
	length := sums[0] + 1 + uint64(reference.Width(sums[1]))
	if version > 3 && len(distances) > 2 {
		length += 4 // the digest
	}
	return InVersion(version, SkippableOf(reference.KindIndex, IndexPayload(Varints(distances...), length)))
}

// DistancesOf returns the distances of an index that lists every block.
func DistancesOf(pieces ...Piece) (distances []uint64) {
	for _, p := range pieces {
		distances = append(distances, uint64(len(BlockOf(p, 0))), uint64(len(p.Data)))
	}
	return distances
}

func IndexedFrameOf(pieces ...Piece) []byte {
	return Join(FrameOf(pieces...), IndexOf(DistancesOf(pieces...)...))
}

// Distances returns those of an index that lists each group whose number is a multiple of step.
func (f Frame) Distances(step int) (distances []uint64) {
	length := len(f.Header) - len(Header3)
	for groups := range slices.Chunk(f.Groups, step) {
		size := 0
		for _, g := range groups {
			length, size = length+len(g.Bytes()), size+g.Size
		}
		distances, length = append(distances, uint64(length), uint64(size)), 0
	}
	return distances
}

// Index returns an index that lists every group, in the earliest version that may follow the frame.
func (f Frame) Index() []byte {
	if f.version() == 3 {
		return IndexOf(f.Distances(1)...)
	}
	return IndexIn(f.version(), f.Distances(1)...)
}

// IndexedBytes returns the frame and its Index.
func (f Frame) IndexedBytes() []byte { return Join(f.Bytes(), f.Index()) }
