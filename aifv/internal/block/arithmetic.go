package block

import (
	"math"
	"math/bits"
)

func abs(x int) int { return max(x, -x) }

func sum[T uint16 | int | int64](values []T) (total int) {
	for _, v := range values {
		total += int(v)
	}
	return total
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func meanAndDeviation(values []int) (mean, deviation int) {
	mean, squares := sum(values)/len(values), 0
	for _, v := range values {
		squares += (v - mean) * (v - mean)
	}
	return mean, int(math.Sqrt(float64(squares / (len(values) - 1))))
}

// log2 returns the logarithm of a/b ≥ 1, with termFractionBits fraction bits. Between
// powers of two it is a straight line.
func log2(a, b int) int64 {
	ratio := uint64(a) << termFractionBits / uint64(b)
	exponent := bits.Len64(ratio>>termFractionBits) - 1
	return int64(exponent-1)<<termFractionBits + int64(ratio>>exponent)
}
