package block

// An effort is where a level strikes the balance between size and speed.
type effort struct {
	codingEffort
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
	quick    = effort{codingEffort: quickCoding, sparsePercent: dominantPercent}
	balanced = effort{codingEffort: balancedCoding, sparsePercent: 15, sparseGain: 16, refines: true}
	thorough = effort{codingEffort: thoroughCoding, sparsePercent: 8, sparseGain: 2}
)
