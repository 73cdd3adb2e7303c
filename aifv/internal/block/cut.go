package block

import "github.com/aifvzip/aifvzip/format"

// A piece is a stretch of the input that becomes one block.
type piece struct {
	size   int
	packed int // its block's size at the default level, if it was measured
}

// minCutGain is the bytes that a cut must save, to repay the decoder for more tables.
const minCutGain = 16

// cut divides src where its statistics change, at the levels that do so.
func (e *Encoder) cut(src []byte) []piece {
	e.pieces = e.pieces[:0]
	minSize := e.options.level().minCut
	if minSize == 0 {
		return nil
	}
	e.halve(src, minSize)

	// Halving isolates a change between ever smaller pieces. Join those on each side.
	joined, start := e.pieces[:1], 0
	for _, next := range e.pieces[1:] {
		last := &joined[len(joined)-1]
		if both := e.measure(src[start:][:last.size+next.size]); both.packed <= last.packed+next.packed {
			*last = both
		} else {
			start += last.size
			joined = append(joined, next)
		}
	}
	return joined
}

// halve adds src to the pieces whole, or the best pieces of each half, down to
// minSize. It returns their packed size.
func (e *Encoder) halve(src []byte, minSize int) int {
	uncut, first := e.measure(src), len(e.pieces)
	if half := len(src) / 2; half >= minSize {
		if halves := e.halve(src[:half], minSize) + e.halve(src[half:], minSize); halves+minCutGain <= uncut.packed {
			return halves
		}
	}
	e.pieces = append(e.pieces[:first], uncut)
	return uncut.packed
}

// measure codes src as one block, in the spare room of the output. It does so at the default
// effort and with no matches, which would take most of the time.
func (e *Encoder) measure(src []byte) piece {
	start := len(e.out)
	out, _ := e.appendGuess(e.group.openBlock(e.out, src, e.group.position), src, e.guess(src, e.shapeOf(src), &balanced), e.blockScope())
	e.out = out[:start]
	return piece{size: len(src), packed: len(out) - start + format.ChecksumSize}
}
