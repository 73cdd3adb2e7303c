//go:build !purego

package fields

import (
	"unsafe"

	"github.com/aifvzip/aifvzip/internal/simd"
)

func classify(dst []classes, text []byte, table *classTable) {
	text = text[:len(dst)*maskBits]
	switch {
	case len(dst) == 0 || !simd.AVX2:
		classifyGo(dst, text, table)
	case simd.AVX512:
		classifyAVX512(dst, text, table)
	default:
		classifyAVX2(dst, text, table)
	}
}

func mark(masks []uint64, text []byte, value byte) {
	if simd.AVX2 {
		markAVX2(masks, text, value)
	} else {
		markGo(masks, text, value)
	}
}

func list(dst *positions, masks []uint64, first uint32) int {
	switch {
	case simd.AVX512:
		return listAVX512(dst, masks, first)
	case simd.AVX2:
		return listAVX2(dst, masks, first)
	}
	return listGo(dst, masks, first)
}

func fill(m *merger, holes []uint32) int {
	if simd.AVX2 && len(m.dst) >= overrun {
		return fillAVX2(m, holes)
	}
	return fillGo(m, holes)
}

func resolve(p *printer, spans []span, ranks []uint16, slots []byte, offset uint32) bool {
	if !simd.AVX2 {
		return resolveGo(p, spans, ranks, slots, offset)
	}
	return resolveAVX2(p, spans[:len(ranks)], ranks, slots, offset)
}

func toDigits(d *digits, from *integers, taken, n int) {
	if simd.AVX2 {
		toDigitsAVX2(d, from, taken, n)
	} else {
		toDigitsGo(d, from, taken, n)
	}
}

func name(s *scanner, tokens []token, edges []uint32) {
	if simd.AVX2 {
		nameAVX2(s, tokens, edges)
	} else {
		nameGo(s, tokens, edges)
	}
}

func move(s *splitter, tokens []token) (n int, full *column) {
	if simd.AVX2 {
		return moveAVX2(s, tokens)
	}
	return moveGo(s, tokens)
}

func readKnown(r *numberReader, ranks []uint16, numbers []int64, values []span, text []byte) int {
	if simd.AVX2 {
		return readKnownAVX2(r, ranks[:len(values)], numbers[:len(values)], values, text)
	}
	return readKnownGo(r, ranks, numbers, values, text)
}

// The kernels index these types by shifts.
var (
	_ [32]byte  = [unsafe.Sizeof(cursor{})]byte{}
	_ [128]byte = [unsafe.Sizeof(stencil{})]byte{}
	_ [128]byte = [unsafe.Sizeof(shape{})]byte{}
)

// Every kernel takes at least one mask, hole, rank or value.

//go:noescape
func classifyAVX512(dst []classes, text []byte, table *classTable)

//go:noescape
func classifyAVX2(dst []classes, text []byte, table *classTable)

//go:noescape
func markAVX2(masks []uint64, text []byte, value byte)

//go:noescape
func listAVX512(dst *positions, masks []uint64, first uint32) (n int)

//go:noescape
func listAVX2(dst *positions, masks []uint64, first uint32) (n int)

//go:noescape
func fillAVX2(m *merger, holes []uint32) (n int)

//go:noescape
func resolveAVX2(p *printer, spans []span, ranks []uint16, slots []byte, offset uint32) (ok bool)

//go:noescape
func readKnownAVX2(r *numberReader, ranks []uint16, numbers []int64, values []span, text []byte) (n int)

//go:noescape
func nameAVX2(s *scanner, tokens []token, edges []uint32)

//go:noescape
func moveAVX2(s *splitter, tokens []token) (n int, full *column)

//go:noescape
func toDigitsAVX2(d *digits, from *integers, taken, n int)
