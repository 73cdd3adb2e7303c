//go:build !purego

package lz

import "github.com/aifvzip/aifvzip/internal/simd"

func markAnchors(marks []uint64, src []byte, limit int32) {
	if simd.AVX2 {
		markAnchorsAVX2(marks, src, limit)
	} else {
		markAnchorsGo(marks, src, limit)
	}
}

// markAnchorsAVX2 takes at least one word of marks.
//
//go:noescape
func markAnchorsAVX2(marks []uint64, src []byte, limit int32)
