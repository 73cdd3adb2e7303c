//go:build !purego

package lz

import "github.com/aifvzip/aifvzip/internal/simd"

func unpackSizes(u *unpacker, sizes []size, tokens []byte) int {
	if simd.NEON {
		return unpackSizesARM64(u, sizes, tokens)
	}
	return unpackSizesGo(u, sizes, tokens)
}

func unpackDistances(u *unpacker, distances []uint32, symbols []byte) int {
	if simd.NEON {
		return unpackDistancesARM64(u, distances, symbols)
	}
	return unpackDistancesGo(u, distances, symbols)
}

func copySequences(e *expansion, b *sequences, first, end int) int {
	if simd.NEON {
		return copySequencesARM64(e, b, first, end)
	}
	return copySequencesGo(e, b, first, end)
}

func searchGreedy(g *greedy, batch []Match, stop int) int {
	if simd.NEON {
		return searchGreedyARM64(g, batch, stop)
	}
	return searchGreedyGo(g, batch, stop)
}

func packBatch(p *packer, batch []Match) {
	packLiteralsGo(p, batch)
	packDistancesGo(p, batch)
}

// searchGreedyARM64 takes at least one step.
//
//go:noescape
func searchGreedyARM64(parser *greedy, batch []Match, stop int) (n int)

//go:noescape
func unpackSizesARM64(u *unpacker, sizes []size, tokens []byte) (count int)

//go:noescape
func unpackDistancesARM64(u *unpacker, distances []uint32, symbols []byte) (count int)

//go:noescape
func copySequencesARM64(e *expansion, unpacked *sequences, first, end int) (stopped int)
