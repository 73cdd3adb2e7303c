//go:build !purego

package planes

import "github.com/aifvzip/aifvzip/internal/simd"

// Elements of three bytes are widened to four, go through those kernels, and are narrowed again.

// A tripleShuffle widens four elements, and narrows them.
type tripleShuffle struct{ widen, narrow [16]byte }

// The zero byte goes above an element for sums, where it undoes no zigzag and takes the
// carries, and below it for differences, so that the sign is in its place.
var zeroAbove, zeroBelow = tripleShuffleOf(0), tripleShuffleOf(1)

func tripleShuffleOf(first int) (s tripleShuffle) {
	for i := range s.widen {
		s.widen[i], s.narrow[i] = pickZero, pickZero
	}
	for i := range 12 {
		wide := i/3*4 + i%3 + first
		s.widen[wide], s.narrow[i] = byte(i), byte(wide)
	}
	return s
}

// tripleBatch is how many bytes are widened at a time: whole vectors before and after.
const tripleBatch = 768

// tripleBytes returns how many of n bytes the kernels can take.
func tripleBytes(n int) int {
	if !simd.AVX2 {
		return 0
	}
	return n / 24 * 24
}

func differenceTriples(dst, a, b []byte, zigzag bool) int {
	var wideA, wideB [tripleBatch / 3 * 4]byte
	n := tripleBytes(len(dst))
	for at := 0; at < n; at += tripleBatch {
		size := min(tripleBatch, n-at) / 3 * 4
		widenAVX2(wideA[:size], a[at:], &zeroBelow.widen)
		widenAVX2(wideB[:size], b[at:], &zeroBelow.widen)
		differenceAVX2(wideA[:size], wideA[:], wideB[:], 4, zigzag)
		narrowAVX2(dst[at:], wideA[:size], &zeroBelow.narrow)
	}
	return n
}

func accumulateTriples(data []byte, h *history, distance int, zigzag bool) int {
	var wide [tripleBatch / 3 * 4]byte
	var before history
	for i := range 12 {
		before[i/3*4+i%3] = h[len(h)-12+i]
	}
	n := tripleBytes(len(data))
	for at := 0; at < n; at += tripleBatch {
		batch := wide[:min(tripleBatch, n-at)/3*4]
		widenAVX2(batch, data[at:], &zeroAbove.widen)
		accumulateAVX2(batch, &before, &sumShuffles[distance/3*4], 4, zigzag)
		before.push(batch)
		narrowAVX2(data[at:], batch, &zeroAbove.narrow)
	}
	return n
}

// Both kernels take eight elements a step, and as many steps as the wide slice has.

//go:noescape
func widenAVX2(wide, triples []byte, shuffle *[16]byte)

//go:noescape
func narrowAVX2(triples, wide []byte, shuffle *[16]byte)
