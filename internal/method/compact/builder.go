package compact

import "github.com/aifvzip/aifvzip/model"

// lengthLimit keeps the decoding tables of a stream in 16 KiB, and quick to build. The escape
// serves the symbols that would want longer codewords.
const lengthLimit = 11

// A builder makes new codes.
type builder struct {
	model   model.Builder
	weights model.Counts
	escape  int
	trees   model.Code
	header  []byte
}

// weigh sets the alphabet of the next codes to the symbols that occur more than rare times, and
// an escape for the others.
func (b *builder) weigh(c *census, rare uint32) {
	b.weights = model.Counts{}
	escaped, kept, lowest := uint64(0), 0, model.MaxSymbols-1
	for _, symbol := range c.symbols() {
		if count := c.counts[symbol]; count > rare {
			b.weights[symbol], kept, lowest = uint64(count), kept+1, min(lowest, int(symbol))
		} else {
			escaped += uint64(count)
		}
	}
	b.escape = noEscape
	if kept < model.MaxSymbols {
		// A value next to another symbol costs the least in the header.
		absent := byte(lowest)
		for b.weights[absent] != 0 {
			absent++
		}
		b.weights[absent] = max(escaped, 1)
		if kept < model.MaxSymbols-1 {
			b.escape = int(absent)
		}
	}
	b.model.Reset(&b.weights)
}

// build sets c to a code for the latest weights. It returns the code as it is sent, which is
// valid until the next call.
func (b *builder) build(c *code, trees int) (header []byte) {
	if _, err := b.model.Build(&b.trees, trees, lengthLimit); err != nil {
		panic(err) // every alphabet fits in two trees of this depth
	}
	c.setWords(&b.trees, b.escape)
	b.header = appendCode(b.header[:0], &b.trees, b.escape)
	return b.header
}
