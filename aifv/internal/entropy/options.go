// Package entropy writes one part as a run, stored, or coded: in a fixed code, or in an
// AIFV code of as many trees as save enough. It rearranges no bytes.
package entropy

import "github.com/aifvzip/aifvzip/format"

// Options say how a part may be coded.
type Options struct {
	Effort *Effort
	Trees  int // the most that a code may have
	Format format.Version
}

// An Effort is how hard a level searches for a code.
type Effort struct {
	// A code with more trees, or with longer codewords, is slower to build, encode
	// and decode. It is tried only if it could save this many 1024ths of the size.
	minPromise float64
	// measures judges codes by coding the data, whose runs may lead through the
	// trees in other proportions than chance would, and polishes the winner.
	measures bool
	// storesNoise stores the parts of a filter that would shrink by under 1%.
	storesNoise bool
	// wideShare is the share of a block's coded size that may go to decoding it faster.
	wideShare float64
}

// The efforts of the low, the middle and the high levels.
var (
	Quick    = Effort{minPromise: 48, storesNoise: true, wideShare: 0.003}
	Balanced = Effort{minPromise: 4, storesNoise: true, wideShare: 0.003}
	Thorough = Effort{minPromise: 1, measures: true, wideShare: 0.002}
)
