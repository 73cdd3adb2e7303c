//go:build !purego

package model

import "github.com/aifvzip/aifvzip/internal/simd"

// countPiece is the most that countAVX512 takes.
const countPiece = 4 << 10

// addVectors counts a prefix of p with vector instructions, and returns the rest.
func (c *Counts) addVectors(p []byte) (rest []byte) {
	for simd.AVX512 && len(p) >= 128 {
		n := min(len(p), countPiece)
		countAVX512(c, p[:n])
		p = p[n:]
	}
	return p
}

// countAVX512 is Counts.Add for 64 to countPiece bytes.
//
//go:noescape
func countAVX512(c *Counts, p []byte)
