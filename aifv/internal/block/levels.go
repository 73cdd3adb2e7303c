package block

const (
	// DefaultLevel and DefaultSize apply where the user names none.
	DefaultLevel = 6
	DefaultSize  = 256 << 10
)

// Options are checked by the caller and have their defaults filled in.
type Options struct {
	Level       int // 1 to 9, or 0 to store
	Trees       int // 1 to model.MaxTrees
	ElementSize int // 1, 2, 3, 4 or 8, or 0 to detect it
	NoFilters   bool
}

// A level is one balance of size and speed.
type level struct {
	// effort is nil if blocks are stored.
	effort *effort
	// exhaustive codes a block in several thorough ways too, and keeps the smallest.
	exhaustive bool
	// minCut is the smallest piece into which a block is cut where its data changes,
	// or 0 if it is not cut.
	minCut int
}

var levels = [...]level{
	0: {},
	1: {effort: &quick},
	2: {effort: &quick},
	3: {effort: &balanced},
	4: {effort: &balanced},
	5: {effort: &balanced},
	6: {effort: &balanced},
	7: {effort: &balanced, exhaustive: true},
	8: {effort: &balanced, exhaustive: true, minCut: 32 << 10},
	9: {effort: &balanced, exhaustive: true, minCut: 4 << 10},
}

func (o Options) level() *level { return &levels[o.Level] }
