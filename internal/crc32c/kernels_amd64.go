//go:build !purego

package crc32c

import "github.com/aifvzip/aifvzip/internal/x86"

// The kernels that this CPU can run. Tests turn them off in turn.
var useStripes, useFolding = x86.HasAVX2, x86.HasAVX512

const (
	// foldAVX512 takes foldSize bytes into four vectors. Each later step takes sideSize bytes
	// with the CRC instruction, which runs beside the multiplier, and then foldSize more.
	foldSize, sideSize = 256, 128
	foldStep           = foldSize + sideSize
	// minFolded is the least input that repays summing the vectors at the end.
	minFolded = foldSize + 2*foldStep
	// maxFolded bounds the work of one call.
	maxFolded = 256 << 10
)

// foldFactors move the two halves of 16 bytes forward by foldStep bytes. The first half
// has 64 bits further to go. A carry-less product of reflected numbers, of which one has
// only 32 bits, comes out 33 bits further on by itself.
var foldFactors = [2]uint64{uint64(powerOfX(8*foldStep + 64 - 33)), uint64(powerOfX(8*foldStep - 33))}

// updateBulk takes as much of p as suits a kernel, and returns the rest.
func updateBulk(register uint32, p []byte) (_ uint32, rest []byte) {
	for useFolding && len(p) >= minFolded {
		n := foldSize + (min(len(p), maxFolded)-foldSize)/foldStep*foldStep
		register, p = foldAVX512(register, p[:n], &foldFactors), p[n:]
	}
	if useStripes {
		return updateStripes(register, p)
	}
	return register, p
}

// foldAVX512 returns the register after p, whose length is foldSize and one or more times
// foldStep.
//
//go:noescape
func foldAVX512(register uint32, p []byte, factors *[2]uint64) uint32
