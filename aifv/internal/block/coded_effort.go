package block

// A codingEffort is how hard a level searches for a code.
type codingEffort struct {
	// A code with more trees, or with longer codewords, is slower to build, encode
	// and decode. It is tried only if it could save this many 1024ths of the size.
	worthTrying float64
	// measures judges codes by coding the data, whose runs may lead through the
	// trees in other proportions than chance would, and polishes the winner.
	measures bool
	// storesNoise stores the parts of a filter that would shrink by under 1%.
	storesNoise bool
}

var (
	quickCoding    = codingEffort{worthTrying: 48, storesNoise: true}
	balancedCoding = codingEffort{worthTrying: 4, storesNoise: true}
	thoroughCoding = codingEffort{worthTrying: 1, measures: true}
)
