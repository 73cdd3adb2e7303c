//go:build !purego

package model

import "github.com/aifvzip/aifvzip/internal/x86"

// useAVX512 is whether this CPU and operating system can run countAVX512. Tests turn it off.
var useAVX512 = x86.HasAVX512

// countPiece is the most that countAVX512 takes.
const countPiece = 4 << 10

// addVectors counts a prefix of p with vector instructions, and returns the rest.
func (c *Counts) addVectors(p []byte) (rest []byte) {
	for useAVX512 && len(p) >= 128 {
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
