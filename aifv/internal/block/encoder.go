// Package block decides how each block is coded, and codes and decodes it.
package block

import "github.com/aifvzip/aifvzip/format"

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

// An Encoder holds the scratch memory for coding blocks. Its zero value is
// ready, and its output never depends on earlier calls.
type Encoder struct {
	out []byte
}

// Encode codes src, which starts at position in its frame and holds 1 to
// format.MaxBlockSize bytes, as one or more whole blocks of at most
// len(src)+format.MaxBlockOverhead bytes in all. The result is valid until the
// next call.
func (e *Encoder) Encode(src []byte, position uint64, o Options) []byte {
	e.out = format.BlockHeader{Size: len(src), ContentSize: len(src) + 1}.Append(e.out[:0])
	e.out = append(append(e.out, 0), src...)
	e.out = format.AppendChecksum(e.out, src, position)
	return e.out
}
