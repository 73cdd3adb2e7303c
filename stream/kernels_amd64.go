//go:build !purego

package stream

import "github.com/aifvzip/aifvzip/internal/x86"

// The kernel families that this CPU and operating system can run. Tests turn
// them off in turn.
var useBMI2, useAVX512 = x86.HasAVX2, x86.HasAVX512

func encodeGroups(p *packer, t *encodeTables, dst, src []byte) (read, written int) {
	switch {
	case t.vectorReady && len(src) >= 64:
		return encodeAVX512(p, t, dst, src)
	case useBMI2:
		return encodeBMI2(p, t, dst, src)
	}
	return encodeGroupsGo(p, t, dst, src)
}

func decodeSingles(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if useBMI2 {
		decodeSinglesBMI2(l, t, dst, src, rounds)
	} else {
		decodeSinglesGo(l, t, dst, src, rounds)
	}
}

func decodeBatches(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if useBMI2 {
		decodeBatchesBMI2(l, t, dst, src, rounds)
	} else {
		decodeBatchesGo(l, t, dst, src, rounds)
	}
}

func decodeRuns(l *lanes, t *decodeTables, dst, src []byte, rounds int) {
	if useBMI2 {
		decodeRunsBMI2(l, t, dst, src, rounds)
	} else {
		decodeBatchesGo(l, t, dst, src, rounds)
	}
}

// encodeBMI2 is encodeGroupsGo. len(src) ≥ 4.
//
//go:noescape
func encodeBMI2(p *packer, t *encodeTables, dst, src []byte) (read, written int)

// encodeAVX512 is encodeGroupsGo for groups of 64 symbols. t.vectorReady is set, and
// len(src) ≥ 64.
//
//go:noescape
func encodeAVX512(p *packer, t *encodeTables, dst, src []byte) (read, written int)

//go:noescape
func decodeSinglesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)

//go:noescape
func decodeBatchesBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)

//go:noescape
func decodeRunsBMI2(l *lanes, t *decodeTables, dst, src []byte, rounds int)
