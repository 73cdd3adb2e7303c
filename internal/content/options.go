package content

import (
	"cmp"

	"github.com/aifvzip/aifvzip/internal/dictionary"
	"github.com/aifvzip/aifvzip/internal/method"
)

const (
	// DefaultLevel applies where the user names none.
	DefaultLevel = 6
	// DefaultSize is the longest block without matches. Numbers drift, so their codes
	// should be renewed this often.
	DefaultSize = 256 << 10
	// longSize is the longest block up to the default level. Its headers hardly count, and it and
	// its arrays still fit in a cache.
	longSize = 1 << 20
	// MaxElementSize is the widest element or record that can be split into columns.
	MaxElementSize = method.MaxRecord
)

// Options are checked by the caller and have their defaults filled in.
type Options struct {
	Level       int // 1 to 9, or 0 to store
	Trees       int // 1 to model.MaxTrees
	ElementSize int // 1 to MaxElementSize, or 0 to detect it
	BlockSize   int // the most bytes in a block, or 0 to leave that to the level
	NoFilters   bool
	NoMatches   bool
	// Dictionary is nil unless the options find matches.
	Dictionary *dictionary.Dictionary
}

// Size returns the most bytes in a block.
func (o Options) Size() int {
	switch {
	case o.BlockSize != 0 || !o.Links():
		return o.segmentSize()
	case o.Level > DefaultLevel:
		return method.MaxSize
	}
	return longSize
}

// segmentSize returns the longest block without matches.
func (o Options) segmentSize() int { return cmp.Or(o.BlockSize, DefaultSize) }

// Links reports whether blocks are linked into groups, as they are wherever matches are looked for.
func (o Options) Links() bool {
	return o.Level > 0 && !o.NoFilters && !o.NoMatches
}
