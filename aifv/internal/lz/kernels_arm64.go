//go:build !purego

package lz

// The kernels need only ARMv8.0, which every arm64 CPU has. Tests turn them off.
var useARM64 = true

func expandSequences(e *expansion, end int) {
	if useARM64 {
		expandSequencesARM64(e, end)
	} else {
		expandSequencesGo(e, end)
	}
}

func searchGreedy(g *greedy, batch []Match, stop int) int {
	if useARM64 {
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
func expandSequencesARM64(e *expansion, end int)
