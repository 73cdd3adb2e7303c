//go:build !purego

package stream

import "github.com/aifvzip/aifvzip/internal/simd"

// encodeRound is the most symbols that a vector kernel loads at once.
const encodeRound = 64

func encodePrefix(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	if !simd.AVX2 {
		return encodePrefixGo(p, t, dst, src)
	}
	if whole := cap(src) &^ (encodeRound - 1); whole > 0 {
		src = src[:min(len(src), whole)]
	} else {
		var padded [encodeRound]byte
		src = padded[:copy(padded[:], src)]
	}
	if t.fitsAVX512 {
		return len(src), encodeAVX512(p, t, dst, src)
	}
	return len(src), encodeAVX2(p, t, dst, src)
}

func decodeSingles(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	switch {
	case !simd.AVX2:
		decodeSinglesGo(l, t, dst, src, rounds)
	case l.live <= 4:
		decodeFourSinglesBMI2(l, t, dst, src, rounds)
	default:
		decodeSinglesBMI2(l, t, dst, src, rounds)
	}
}

func decodeBatches(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if simd.AVX2 {
		decodeBatchesBMI2(l, t, dst, src, rounds)
	} else {
		decodeBatchesGo(l, t, dst, src, rounds)
	}
}

func decodeRuns(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if simd.AVX2 {
		decodeRunsBMI2(l, t, dst, src, rounds)
	} else {
		decodeBatchesGo(l, t, dst, src, rounds)
	}
}

// encodeAVX2 packs all of src, which is not empty. It may read on to the next multiple of
// encodeRound, which must be within the capacity of src. If src ends short of that, it must
// end its stream, because p.tree is then wrong.
//
//go:noescape
func encodeAVX2(p *packer, t *encodeTables, dst, src []byte) (written int)

// encodeAVX512 is encodeAVX2 for tables that have fitsAVX512.
//
//go:noescape
func encodeAVX512(p *packer, t *encodeTables, dst, src []byte) (written int)

//go:noescape
func decodeSinglesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)

// decodeFourSinglesBMI2 is decodeSinglesBMI2 for the first four lanes alone.
//
//go:noescape
func decodeFourSinglesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)

//go:noescape
func decodeBatchesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)

//go:noescape
func decodeRunsBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
