package datagen

import "math"

// FloatBits returns x as a float of 4 or 8 bytes.
func FloatBits(x float64, size int) uint64 {
	if size == 4 {
		return uint64(math.Float32bits(float32(x)))
	}
	return math.Float64bits(x)
}
