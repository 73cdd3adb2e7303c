package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	maxWeight  = 1_000_000 // weights are whole numbers up to this
	maxSymbols = 8
)

// A candidate is a source, likeliest symbol first, and its optimal code's redundancy.
type candidate struct {
	weights    []float64
	redundancy float64
}

// worstTable reports the worst sources that a search finds for five and six trees.
func worstTable() string {
	var table strings.Builder
	table.WriteString("| m | 1/m | Likeliest symbol | Worst redundancy found | Weights |\n|--:|--:|---|--:|---|\n")
	for m := 5; m <= 6; m++ {
		r := rand.New(rand.NewPCG(uint64(m), 0))
		percents := []int{50, 90, 100}
		var candidates []candidate
		for _, percent := range percents {
			for n := 2; n <= maxSymbols; n++ {
				for range 4 {
					candidates = append(candidates, hillClimb(r, randomSource(r, n), m, percent, 80))
				}
			}
			candidates = append(candidates, hillClimb(r, worstOf(candidates, percent).weights, m, percent, 600))
		}
		for _, percent := range percents {
			worst := worstOf(candidates, percent)
			share := fmt.Sprintf("up to %d%%", percent)
			if percent == 100 {
				share = "any"
			}
			fmt.Fprintf(&table, "| %d | %.5f | %s | %.5f | %s |\n", m, 1/float64(m), share, worst.redundancy, formatWeights(worst.weights))
		}
	}
	return table.String()
}

// worstOf returns the worst candidate in which no symbol's share is above percent.
func worstOf(candidates []candidate, percent int) (worst candidate) {
	for _, c := range candidates {
		if c.redundancy > worst.redundancy+minGain && slices.Equal(c.weights, capped(c.weights, percent)) {
			worst = c
		}
	}
	return worst
}

// randomSource returns n weights, each of which ties with the one before or
// falls by a random factor.
func randomSource(r *rand.Rand, n int) []float64 {
	weights, w := make([]float64, n), maxWeight
	for s := range weights {
		weights[s] = float64(w)
		if r.IntN(3) > 0 {
			w = 1 + r.IntN(1+w>>r.IntN(8))
		}
	}
	return weights
}

// hillClimb tries the given number of random changes to a source, and keeps those that raise
// its redundancy. No symbol's share goes above percent.
func hillClimb(r *rand.Rand, weights []float64, m, percent, steps int) candidate {
	best := candidate{redundancy: -1}
	for range steps {
		trial := capped(weights, percent)
		if redundancy := optimal(trial, m).Redundancy; redundancy > best.redundancy+minGain {
			best = candidate{trial, redundancy}
		}
		// Scale one weight, or it and all the lighter ones, by a large or small factor.
		weights = slices.Clone(best.weights)
		changed := weights[r.IntN(len(weights)):]
		if r.IntN(2) == 0 {
			changed = changed[:1]
		}
		up, down := int64(1025+r.IntN(4096>>r.IntN(10))), int64(1024)
		if r.IntN(2) == 0 {
			up, down = down, up
		}
		for s, w := range changed {
			changed[s] = float64(min(max(int64(w)*up/down, 1), maxWeight))
		}
	}
	return best
}

// capped returns the weights in falling order, with the first cut down to the
// given share of the total if it is above it.
func capped(weights []float64, percent int) []float64 {
	sorted := slices.Sorted(slices.Values(weights))
	slices.Reverse(sorted)
	if percent < 100 {
		rest := 0
		for _, w := range sorted[1:] {
			rest += int(w)
		}
		sorted[0] = min(sorted[0], float64(rest*percent/(100-percent)))
	}
	return sorted
}
