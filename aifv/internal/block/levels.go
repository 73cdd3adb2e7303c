package block

import "github.com/aifvzip/aifvzip/format"

const (
	// DefaultLevel applies where the user names none.
	DefaultLevel = 6
	// DefaultSize is the longest block without matches. Numbers drift, so their codes
	// should be renewed this often.
	DefaultSize = 256 << 10
	// MaxElementSize is the widest element or record that version 2 splits into columns.
	MaxElementSize = format.MaxRecordSize
)

// Options are checked by the caller and have their defaults filled in.
type Options struct {
	Level       int // 1 to 9, or 0 to store
	Trees       int // 1 to model.MaxTrees
	ElementSize int // 1 to MaxElementSize, or 0 to detect it; in version 1, at most 4, or 8
	NoFilters   bool
	NoMatches   bool
	Format      format.Version
}

// Size returns how many bytes Encode should be given at a time, where the user does
// not say.
func (o Options) Size() int {
	return DefaultSize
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
