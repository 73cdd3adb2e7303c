//go:build (amd64 || arm64) && !purego

package crc32c

import (
	"hash/crc32"
	"math/bits"
	"sync"
)

// The CRC instruction takes three cycles, and a CPU may start up to three in each cycle.
// So a round of input is cut into stripes, each with a register of its own.
const (
	stripes    = 8
	stripeSize = 1 << 10
	roundSize  = stripes * stripeSize
)

// updateStripes takes the whole rounds at the start of p, and returns the rest.
func updateStripes(register uint32, p []byte) (_ uint32, rest []byte) {
	for ; len(p) >= roundSize; p = p[roundSize:] {
		var sums [stripes]uint32
		sumStripes(&sums, (*[roundSize]byte)(p))
		// A CRC is linear. The register after a stripe is what the stripe makes of a zero
		// register, XOR what a stripe of zeros makes of the register before it.
		t := pastStripe()
		for _, sum := range &sums {
			register = sum ^ t[0][byte(register)] ^ t[1][byte(register>>8)] ^ t[2][byte(register>>16)] ^ t[3][register>>24]
		}
	}
	return register, p
}

// pastStripe gives, for each byte of a register, what a stripe of zeros makes of it.
var pastStripe = sync.OnceValue(func() *[4][256]uint32 {
	var ofBit [32]uint32
	for bit, power := 31, powerOfX(8*stripeSize); bit >= 0; bit-- {
		ofBit[bit], power = power, timesX(power)
	}
	t := new([4][256]uint32)
	for i := range t {
		for b := uint8(1); b != 0; b++ {
			t[i][b] = t[i][b&(b-1)] ^ ofBit[8*i+bits.TrailingZeros8(b)]
		}
	}
	return t
})

// powerOfX returns x^n modulo the CRC's polynomial. As in a register, bit 31 is the
// coefficient of x^0.
func powerOfX(n int) uint32 {
	power := uint32(1 << 31)
	for range n {
		power = timesX(power)
	}
	return power
}

func timesX(p uint32) uint32 { return p>>1 ^ crc32.Castagnoli&-(p&1) }

// sumStripes sets each sum to what its stripe makes of a zero register.
//
//go:noescape
func sumStripes(sums *[stripes]uint32, round *[roundSize]byte)
