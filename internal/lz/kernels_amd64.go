//go:build !purego

package lz

import "github.com/aifvzip/aifvzip/internal/simd"

func unpackSizes(u *unpacker, sizes []size, tokens []byte) int {
	if simd.AVX2 {
		return unpackSizesAVX2(u, sizes, tokens)
	}
	return unpackSizesGo(u, sizes, tokens)
}

func unpackDistances(u *unpacker, distances []uint32, symbols []byte) int {
	if simd.AVX2 {
		return unpackDistancesAVX2(u, distances, symbols)
	}
	return unpackDistancesGo(u, distances, symbols)
}

func copySequences(e *expansion, b *sequences, first, end int) int {
	if simd.AVX2 {
		return copySequencesAVX2(e, b, first, end)
	}
	return copySequencesGo(e, b, first, end)
}

func searchGreedy(g *greedy, batch []Match, stop int) int {
	if simd.AVX2 {
		return searchGreedyAVX2(g, batch, stop)
	}
	return searchGreedyGo(g, batch, stop)
}

func packBatch(p *packer, batch []Match) {
	if !simd.AVX2 {
		packLiteralsGo(p, batch)
		packDistancesGo(p, batch)
		return
	}
	// The kernel reads up to literalStep bytes past the start of a match.
	n := len(batch)
	for n > 0 && int(batch[n-1].Start)+literalStep > len(p.src) {
		n--
	}
	if n > 0 {
		packLiteralsAVX2(p, batch[:n])
	}
	packLiteralsGo(p, batch[n:])
	packDistancesAVX2(p, batch)
}

//go:noescape
func packLiteralsAVX2(p *packer, batch []Match)

//go:noescape
func packDistancesAVX2(p *packer, batch []Match)

// searchGreedyAVX2 takes at least one step.
//
//go:noescape
func searchGreedyAVX2(parser *greedy, batch []Match, stop int) (n int)

//go:noescape
func unpackSizesAVX2(u *unpacker, sizes []size, tokens []byte) (count int)

//go:noescape
func unpackDistancesAVX2(u *unpacker, distances []uint32, symbols []byte) (count int)

//go:noescape
func copySequencesAVX2(e *expansion, b *sequences, first, end int) (stopped int)
