package block

import "github.com/aifvzip/aifvzip/format"

const (
	// DefaultLevel and DefaultSize apply where the user names none.
	DefaultLevel = 6
	DefaultSize  = 256 << 10

	// Levels up to this one use quick, those up to the default use balanced, and
	// the rest try thorough too. The last two also cut blocks.
	lastQuickLevel = 2
)

// Options are checked by the caller and have their defaults filled in.
type Options struct {
	Level       int // 1 to 9, or 0 to store
	Trees       int // 1 to model.MaxTrees
	ElementSize int // 1, 2, 3, 4 or 8, or 0 to detect it
	NoFilters   bool
}

// An effort is where a level strikes the balance between size and speed.
type effort struct {
	// A code with more trees, or with longer codewords, is slower to build, encode
	// and decode. It is tried only if it could save this many 1024ths of the size.
	worthTrying float64
	// measures builds the best trees it can and judges them by coding the data,
	// whose runs may lead through the trees in other proportions than chance would.
	measures bool
	// storesNoise stores the parts of a filter that would shrink by under 1%.
	storesNoise bool
	// sparsePercent is the share from which a byte is split off. Parts of at
	// least sureSparse bytes are split without weighing the extra header.
	sparsePercent, sureSparse int
	// refines follows up a good byte delta with the other kinds of difference.
	refines bool
}

var (
	quick    = effort{worthTrying: 48, storesNoise: true, sparsePercent: 40, sureSparse: 16 << 10}
	balanced = effort{worthTrying: 4, storesNoise: true, sparsePercent: 33, sureSparse: 32 << 10, refines: true}
	thorough = effort{measures: true, sparsePercent: 12, sureSparse: format.MaxBlockSize + 1}
)
