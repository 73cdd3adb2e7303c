package block

import (
	"cmp"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/choose"
	"github.com/aifvzip/aifvzip/internal/dictionary"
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
	// MaxElementSize is the widest element or record that version 2 splits into columns.
	MaxElementSize = format.MaxRecordSize
)

// Options are checked by the caller and have their defaults filled in.
type Options struct {
	Level       int // 1 to 9, or 0 to store
	Trees       int // 1 to model.MaxTrees
	ElementSize int // 1 to MaxElementSize, or 0 to detect it; version 1 has only those of IsElementSize
	BlockSize   int // the most bytes in a block, or 0 to leave that to the level
	NoFilters   bool
	NoMatches   bool
	Format      format.Version
	// Dictionary is nil unless the options find matches in version 3 or later.
	Dictionary *dictionary.Dictionary
}

// Size returns the most bytes in a block.
func (o Options) Size() int {
	switch {
	case o.BlockSize != 0 || !o.findsMatches():
		return o.segmentSize()
	case o.Level > DefaultLevel:
		return format.MaxBlockSize
	}
	return longSize
}

// segmentSize returns the longest block without matches.
func (o Options) segmentSize() int { return cmp.Or(o.BlockSize, DefaultSize) }

func (o Options) findsMatches() bool {
	return o.Level > 0 && o.Format >= format.Version2 && !o.NoFilters && !o.NoMatches
}

// Links reports whether blocks are linked into groups.
func (o Options) Links() bool { return o.Format >= format.Version3 && o.findsMatches() }

// IsElementSize reports whether version 1 takes elements of size bytes.
func IsElementSize(size int) bool { return choose.IsElementSize(size) }
