package block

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
	// measures judges codes by coding the data, whose runs may lead through the
	// trees in other proportions than chance would, and polishes the winner.
	measures bool
	// storesNoise stores the parts of a filter that would shrink by under 1%.
	storesNoise bool
	// sparsePercent is the share from which splitting off a byte is considered. A
	// minority byte gains only if it comes in clusters, which its mask then shows,
	// and must save sparseGain 256ths of a bit a byte.
	sparsePercent, sparseGain int
	// refines follows up a good byte delta with the other kinds of difference.
	refines bool
}

// dominantPercent is the share from which splitting off a byte pays in speed alone.
const dominantPercent = 40

var (
	quick    = effort{worthTrying: 48, storesNoise: true, sparsePercent: dominantPercent}
	balanced = effort{worthTrying: 4, storesNoise: true, sparsePercent: 15, sparseGain: 16, refines: true}
	thorough = effort{worthTrying: 1, measures: true, sparsePercent: 8, sparseGain: 2}
)
