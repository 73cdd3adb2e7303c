//go:build !purego

package crc32c

import "github.com/aifvzip/aifvzip/internal/x86"

// The kernels that this CPU can run. Tests turn them off in turn.
var useStripes, useFolding = x86.HasAVX2, x86.HasAVX512

const (
	// foldSize is the bytes in the four vectors that foldAVX512 works on.
	foldSize = 256
	// minFolded is the least input that repays summing those vectors at the end.
	minFolded = 4 * foldSize
	// maxFolded bounds the work of one call.
	maxFolded = 256 << 10
)

// foldFactors move the two halves of 16 bytes forward by foldSize bytes. The first half
// has 64 bits further to go. A carry-less product of reflected numbers, of which one has
// only 32 bits, comes out 33 bits further on by itself.
var foldFactors = [2]uint64{uint64(powerOfX(8*foldSize + 64 - 33)), uint64(powerOfX(8*foldSize - 33))}

// updateBulk takes as much of p as suits a kernel, and returns the rest.
func updateBulk(register uint32, p []byte) (_ uint32, rest []byte) {
	for useFolding && len(p) >= minFolded {
		n := min(len(p), maxFolded) &^ (foldSize - 1)
		register, p = foldAVX512(register, p[:n], &foldFactors), p[n:]
	}
	if useStripes {
		return updateStripes(register, p)
	}
	return register, p
}

// foldAVX512 returns the register after p, whose length is at least two times foldSize
// and a multiple of it.
//
//go:noescape
func foldAVX512(register uint32, p []byte, factors *[2]uint64) uint32
