package coded

// Options say how a part may be coded.
type Options struct {
	Effort *Effort
	Trees  int // the most that a code may have
}

// An Effort is how hard a level searches for a code.
type Effort struct {
	// A code with more trees, or with longer codewords, is slower to build, to encode and to
	// decode. It is tried only if it could save the share minPromise of the coded size.
	minPromise float64
	// measures judges a code of several trees by coding the data with it, since runs may lead
	// through the trees in other proportions than chance would.
	measures bool
	// storesNoise stores the parts of a filter that would shrink by under 1%.
	storesNoise bool
	// wideShare is the share of a block's coded size that may go to decoding it faster.
	wideShare float64
}

// The efforts of the low, the middle and the high levels. Quick adds trees only where one
// value dominates, and Balanced wherever they gain a few thousandths.
var (
	Quick    = Effort{minPromise: 0.047, storesNoise: true, wideShare: 0.003}
	Balanced = Effort{minPromise: 0.004, storesNoise: true, wideShare: 0.003}
	Thorough = Effort{minPromise: 0.001, measures: true, wideShare: 0.002}
)
