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

func searchGreedy(g *greedy, batch []match, stop int) int { return searchGreedyGo(g, batch, stop) }

//go:noescape
func expandSequencesARM64(e *expansion, end int)
