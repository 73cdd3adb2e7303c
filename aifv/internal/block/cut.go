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
	least := e.options.level().minCut
	if least == 0 {
		return nil
	}
	e.halve(src, least)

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
// the least size. It returns their packed size.
func (e *Encoder) halve(src []byte, least int) int {
	whole, first := e.measure(src), len(e.pieces)
	if half := len(src) / 2; half >= least {
		if halves := e.halve(src[:half], least) + e.halve(src[half:], least); halves+minCutGain <= whole.packed {
			return halves
		}
	}
	e.pieces = append(e.pieces[:first], whole)
	return whole.packed
}

// measure codes src as one block at the default effort and with no matches, in the spare
// room of the output.
func (e *Encoder) measure(src []byte) piece {
	start, inParts := len(e.out), e.matcher.inParts
	e.matcher.inParts = false
	out := format.BlockHeader{Size: len(src)}.Append(e.out)
	out, _ = e.appendGuess(out, src, e.guess(src, e.shapeOf(src), &balanced), 0)
	e.out, e.matcher.inParts = out[:start], inParts
	return piece{size: len(src), packed: len(out) - start + format.ChecksumSize}
}
