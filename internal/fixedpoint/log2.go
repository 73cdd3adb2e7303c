// Package fixedpoint has a logarithm in integers. It is the same on every machine, which
// math.Log2 is not, so the encoder's choices may rest on it.
package fixedpoint

import "math/bits"

// Bits is how many of a logarithm's bits are its fraction.
const Bits = 24

// Log2 returns the logarithm of x ≥ 1, to within 2^-18.
func Log2(x uint64) int64 {
	exponent := bits.Len64(x|1) - 1
	mantissa := x << (63 - exponent)
	step, fraction := uint8(mantissa>>55), int64(mantissa>>39&0xffff)
	low, high := int64(log2Steps[step]), int64(log2Steps[int(step)+1])
	return int64(exponent)<<Bits + low + (high-low)*fraction>>16
}

// log2Steps[i] is the logarithm of 1 + i/256. Squaring a number doubles its
// logarithm, which brings up the next bit.
var log2Steps = func() (steps [257]uint32) {
	for i := range 256 {
		x := uint64(256+i) << 22 // 30 fraction bits
		for range Bits {
			x = x * x >> 30
			bit := x >> 31
			steps[i], x = steps[i]<<1|uint32(bit), x>>bit
		}
	}
	steps[256] = 1 << Bits
	return steps
}()
