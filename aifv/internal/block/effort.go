package block

// An effort is where a level strikes the balance between size and speed.
type effort struct {
	codingEffort
	// sparsePercent is the share from which splitting off a byte is considered. A
	// minority byte gains only if it comes in clusters, which its mask then shows,
	// and must save sparseGain 256ths of a bit a byte.
	sparsePercent, sparseGain int
	// refines looks further where a difference helps: for other kinds of difference, for
	// channels and for rows. It also looks for the place where the data changes its kind.
	refines bool
	// searches estimates every layout, whatever the periods suggest, and codes the best
	// few recipes for each column and each part of an array in full.
	searches bool
}

// dominantPercent is the share from which splitting off a byte pays in speed alone.
const dominantPercent = 40

var (
	quick    = effort{codingEffort: quickCoding, sparsePercent: dominantPercent}
	balanced = effort{codingEffort: balancedCoding, sparsePercent: 12, sparseGain: 16, refines: true}
	thorough = effort{codingEffort: thoroughCoding, sparsePercent: 8, sparseGain: 2, refines: true, searches: true}
)

func (f *effort) triesSparse(s summary) bool { return s.top*100 >= s.total*f.sparsePercent }
