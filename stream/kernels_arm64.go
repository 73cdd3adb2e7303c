//go:build !purego

package stream

import "github.com/aifvzip/aifvzip/internal/simd"

func encodePrefix(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	if simd.NEON && len(src) >= 8 {
		return encodeARM64(p, t, dst, src)
	}
	return encodePrefixGo(p, t, dst, src)
}

func decodeSingles(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if simd.NEON {
		decodeSinglesARM64(l, t, dst, src, rounds)
	} else {
		decodeSinglesGo(l, t, dst, src, rounds)
	}
}

func decodeBatches(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if simd.NEON {
		decodeBatchesARM64(l, t, dst, src, rounds)
	} else {
		decodeBatchesGo(l, t, dst, src, rounds)
	}
}

func decodeRuns(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if simd.NEON {
		decodeRunsARM64(l, t, dst, src, rounds)
	} else {
		decodeBatchesGo(l, t, dst, src, rounds)
	}
}

// encodeARM64 is encodePrefixGo for groups of eight symbols. len(src) ≥ 8.
//
//go:noescape
func encodeARM64(p *packer, t *encodeTables, dst, src []byte) (read, written int)

//go:noescape
func decodeSinglesARM64(l *lanes, t *decodeTables, dst, src []byte, rounds int)

//go:noescape
func decodeBatchesARM64(l *lanes, t *decodeTables, dst, src []byte, rounds int)

//go:noescape
func decodeRunsARM64(l *lanes, t *decodeTables, dst, src []byte, rounds int)
