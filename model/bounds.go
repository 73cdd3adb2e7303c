package model

import "math"

// GallagerBound returns the worst redundancy of a Huffman code whose likeliest
// symbol has probability p: 2 − p − h(p), where h is the binary entropy.
// Like the bounds below it holds for ½ ≤ p < 1, gives its limit at 1, and is
// NaN elsewhere.
func GallagerBound(p float64) float64 {
	return 2 - p - dominantEntropy(p)
}

// BoundF returns the paper's f(p), the worst redundancy of an optimal AIFV-2
// code whose likeliest symbol has probability p ≥ ½. The source (p, 1−p−δ, δ)
// approaches it as δ shrinks.
func BoundF(p float64) float64 {
	if p <= math.Phi-1 {
		return p*p - 2*p + 2 - dominantEntropy(p)
	}
	return (-2*p*p+p+2)/(1+p) - dominantEntropy(p)
}

// BoundF3 returns the paper's f3(p), which bounds the redundancy of the
// three-tree [DominantChain] code whose likeliest symbol has probability p ≥ ½.
func BoundF3(p float64) float64 {
	q := 1 - p
	return GallagerBound(p) + ((1+p)*(2*q-p)+p*p*q)/(1+p+p*p)
}

// BoundF4 returns the paper's f4(p), which is [BoundF3] for four trees.
func BoundF4(p float64) float64 {
	q := 1 - p
	return GallagerBound(p) + ((1+p)*(3*q-p)+p*p*(2*q-p)+p*p*p*q)/(1+p+p*p+p*p*p)
}

// RedundancyBound returns the least of the paper's upper bounds on the
// redundancy of an optimal code with the given number of trees and no length
// limit, when the likeliest symbol has probability p. Below ½ that is 1 for one
// tree and ¼ for more. It is NaN unless trees ≥ 1 and 0 < p ≤ 1.
func RedundancyBound(p float64, trees int) float64 {
	switch {
	case trees < 1 || !(p > 0):
		return math.NaN()
	case p < 0.5 && trees == 1:
		return 1
	case p < 0.5:
		return 0.25
	}
	bounds := []float64{GallagerBound(p), BoundF(p), BoundF3(p), BoundF4(p)}
	tightest := bounds[0]
	for _, bound := range bounds[:min(trees, len(bounds))] {
		tightest = min(tightest, bound)
	}
	return tightest
}

// dominantEntropy returns h(p) for ½ ≤ p ≤ 1, and otherwise NaN.
func dominantEntropy(p float64) float64 {
	if p < 0.5 || p > 1 {
		return math.NaN()
	}
	return entropyTerm(p) + entropyTerm(1-p)
}
