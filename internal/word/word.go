// Package word loads and stores little-endian numbers of up to eight bytes.
package word

import (
	"encoding/binary"
	"math/bits"
)

// Load returns the eight bytes of b from at on.
func Load(b []byte, at int) uint64 { return binary.LittleEndian.Uint64(b[at : at+8]) }

// Store undoes Load.
func Store(b []byte, at int, word uint64) { binary.LittleEndian.PutUint64(b[at:at+8], word) }

// LoadPadded returns the first eight bytes of b, or of padding where b is short.
func LoadPadded(b []byte, padding uint64) uint64 {
	if len(b) >= 8 {
		return binary.LittleEndian.Uint64(b)
	}
	for i := range b {
		padding = padding&^(0xff<<(8*i)) | uint64(b[i])<<(8*i)
	}
	return padding
}

// StoreLow writes the low n bytes of word to b, or as many as fit.
func StoreLow(b []byte, word uint64, n int) {
	switch {
	case n == 8 && len(b) >= 8:
		binary.LittleEndian.PutUint64(b, word)
	case n == 6 && len(b) >= 6:
		binary.LittleEndian.PutUint32(b, uint32(word))
		binary.LittleEndian.PutUint16(b[4:], uint16(word>>32))
	default:
		for i := range min(n, len(b)) {
			b[i] = byte(word >> (8 * i))
		}
	}
}

// Width returns the fewest bytes that hold v.
func Width(v uint64) int { return (bits.Len64(v) + 7) / 8 }

// Append appends the low width bytes of v.
func Append(dst []byte, v uint64, width int) []byte {
	for range width {
		dst = append(dst, byte(v))
		v >>= 8
	}
	return dst
}

// Parse returns the number that fills src.
func Parse(src []byte) (v uint64) {
	for i, b := range src {
		v |= uint64(b) << (8 * i)
	}
	return v
}

// Swap8 and Swap16 exchange the odd fields of a with the even fields of b, for
// fields of that many bits. Each is one step of a transpose, and its own inverse.
func Swap8(a, b uint64) (uint64, uint64) {
	change := (a>>8 ^ b) & 0x00ff00ff00ff00ff
	return a ^ change<<8, b ^ change
}

func Swap16(a, b uint64) (uint64, uint64) {
	change := (a>>16 ^ b) & 0x0000ffff0000ffff
	return a ^ change<<16, b ^ change
}
