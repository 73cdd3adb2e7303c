package forge

import "github.com/aifvzip/aifvzip/internal/reference"

func SkippableOf(kind byte, payload []byte) []byte {
	return Join(HeaderOf(kind), LE(uint64(len(payload)), 4), payload, checksum(payload, uint64(kind)))
}

func IndexPayload(pairs []byte, frameLength uint64) []byte {
	return Join(pairs, LE(frameLength, 8), LE(uint64(len(pairs))+12, 4))
}

// IndexOf returns an index with the given distances and the trailer they imply.
func IndexOf(distances ...uint64) []byte {
	sums := [2]uint64{6, 0}
	for i, distance := range distances {
		sums[i%2] += distance
	}
	return SkippableOf(reference.KindIndex, IndexPayload(Varints(distances...), sums[0]+1+uint64(reference.Width(sums[1]))))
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

// IndexAfter returns an index that lists every group of a frame with that header.
func IndexAfter(header []byte, groups ...Group) []byte {
	var distances []uint64
	for _, g := range groups {
		distances = append(distances, uint64(len(Join(g.Blocks(0)...))), uint64(len(DataOf(g.Pieces...))))
	}
	if len(groups) > 0 {
		distances[0] += uint64(len(header) - len(Header3))
	}
	return IndexOf(distances...)
}
