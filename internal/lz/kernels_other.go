//go:build (!amd64 && !arm64) || purego

package lz

func unpackSizes(u *unpacker, sizes []size, tokens []byte) int {
	return unpackSizesGo(u, sizes, tokens)
}

func unpackDistances(u *unpacker, distances []uint32, symbols []byte) int {
	return unpackDistancesGo(u, distances, symbols)
}

func copySequences(e *expansion, b *sequences, first, end int) int {
	return copySequencesGo(e, b, first, end)
}

func searchGreedy(g *greedy, batch []Match, stop int) int { return searchGreedyGo(g, batch, stop) }

func packBatch(p *packer, batch []Match) {
	packLiteralsGo(p, batch)
	packDistancesGo(p, batch)
}
