package cost

import (
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/word"
)

// ShiftGroup is the number of shifts that AddDistances takes at a time.
const ShiftGroup = 64

// AddDistances adds to sums[i] the number of bits in which pattern differs from text[i:].
// It is how the encoder finds periods. The length of sums is a multiple of ShiftGroup,
// and that of pattern a multiple of 8.
func AddDistances(sums []uint16, pattern, text []byte) {
	text = text[:len(sums)+len(pattern)-1]
	if len(sums) == 0 || len(pattern) == 0 {
		return
	}
	done := addDistancesVector(sums, pattern, text)
	if !done {
		addDistancesGo(sums, pattern, text)
	}
}

func addDistancesGo(sums []uint16, pattern, text []byte) {
	for ; len(pattern) >= 32; pattern, text = pattern[32:], text[32:] {
		a, b, c, d := word.Load(pattern, 0), word.Load(pattern, 8), word.Load(pattern, 16), word.Load(pattern, 24)
		for i := range sums {
			t := text[i : i+32 : i+32]
			sums[i] += uint16(bits.OnesCount64(a^word.Load(t, 0)) + bits.OnesCount64(b^word.Load(t, 8)) +
				bits.OnesCount64(c^word.Load(t, 16)) + bits.OnesCount64(d^word.Load(t, 24)))
		}
	}
	for at := 0; at < len(pattern); at += 8 {
		for i := range sums {
			sums[i] += uint16(bits.OnesCount64(word.Load(pattern, at) ^ word.Load(text, at+i)))
		}
	}
}
