package block

// A codingEffort is how hard a level searches for a code.
type codingEffort struct {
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

var (
	quickCoding    = codingEffort{minPromise: 48, storesNoise: true, wideShare: 0.003}
	balancedCoding = codingEffort{minPromise: 4, storesNoise: true, wideShare: 0.003}
	thoroughCoding = codingEffort{minPromise: 1, measures: true, wideShare: 0.002}
)
