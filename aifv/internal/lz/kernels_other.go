//go:build (!amd64 && !arm64) || purego

package lz

func expandSequences(e *expansion, end int) { expandSequencesGo(e, end) }

func searchGreedy(g *greedy, batch []Match, stop int) int { return searchGreedyGo(g, batch, stop) }

func packBatch(p *packer, batch []Match) {
	packLiteralsGo(p, batch)
	packDistancesGo(p, batch)
}
