package block

import (
	"math"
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
