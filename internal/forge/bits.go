package forge

import (
	"math/bits"
	"strings"
)

// Bit fields are strings of '0' and '1', in the order in which they are read.

func BitsField(x, w int) (field string) {
	for i := range w {
		field += string(rune('0' + x>>i&1))
	}
	return field
}

func UnaryField(x int) string   { return strings.Repeat("0", x) + "1" }
func RiceField(x, k int) string { return UnaryField(x>>k) + BitsField(x, k) }

func GammaField(x int) string {
	q := bits.Len(uint(x+1)) - 1
	return UnaryField(q) + BitsField(x+1, q)
}

// Packed fills bytes with the bits, and pads them with zeros.
func Packed(fields string) []byte {
	out := make([]byte, (len(fields)+7)/8)
	for i, c := range []byte(fields) {
		out[i/8] |= (c - '0') << (i % 8)
	}
	return out
}

// Zigzag is the inverse of signed in SPEC.md.
func Zigzag(x int) int { return max(2*x, -2*x-1) }
