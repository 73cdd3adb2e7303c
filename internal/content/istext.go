package content

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/word"
)

// isText reports whether a sample of data has hardly any control bytes but white space and escapes. Sound and
// weights that swing around 128 have no control bytes either, so it also counts strays: bytes of the form 10xxxxxx
// straight after an ASCII byte, which UTF-8 never has.
func isText(data []byte) bool {
	const runs, length, maxControls, maxStrays = 8, 32, 1, 8
	s, controls, strays := cost.Spread(len(data), runs, length), 0, 0
	for run := 0; run < s.Runs && controls <= maxControls; run++ {
		previous, rest := byte(0x80), data[s.Start(run):][:s.Length]
		for len(rest) >= 8 && isPrintable(word.Load(rest, 0)) {
			previous, rest = 0, rest[8:]
		}
		for _, b := range rest {
			controls, strays, previous = controls+int(isControl[b]), strays+int(b&^(b<<1)&^previous>>7), b
		}
	}
	return controls <= maxControls && strays <= maxStrays
}

// isPrintable reports whether eight bytes are all ASCII from the space up.
func isPrintable(w uint64) bool {
	const ones = 0x0101010101010101
	return (w|(w-' '*ones))&(0x80*ones) == 0
}

var isControl = func() (t [256]uint8) {
	for b := range ' ' {
		if (b < '\t' || b > '\r') && b != 0x1b {
			t[b] = 1
		}
	}
	return t
}()
