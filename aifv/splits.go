package aifv

import (
	"fmt"
	"io"
	"math"

	"github.com/aifvzip/aifvzip/internal/pipeline"
)

// A Split is a run of whole groups, which can be decoded without the rest of the input. It is
// plain data, for a driver to send to a worker in any encoding.
type Split struct {
	// Offset and Length are its place in the compressed input.
	Offset, Length int64
	// Position and Size are its place in the data of the whole input.
	Position, Size int64

	// These tell [NewSplitReader] about the frame in which the Split starts.
	FramePosition int64  // the bytes of the frame's data before the Split
	Version       int    // of the format
	Dictionary    uint32 // the identifier of the dictionary that the frame needs, or 0
}

// Splits divides all the data into Splits, in order. Each but the last has the fewest groups that
// take at least length bytes of the input, so a length of 0 lists the groups. It decodes nothing, and
// reads nothing more unless the input has tens of thousands of groups, or an index of an old version.
func (z *ReaderAt) Splits(length int64) ([]Split, error) {
	if z.r == nil {
		return nil, pipeline.ErrNoSource
	}
	var splits []Split
	err := z.r.Splits(length, func(s pipeline.Split) { splits = append(splits, Split(s)) })
	if err != nil {
		return nil, err
	}
	return splits, nil
}

// NewSplitReader returns a Reader of the data of a Split. r gives the Split's Length bytes of the
// input, from its Offset on. The Reader verifies them as any other, and gives io.EOF only if they
// held Size bytes. Offsets in its errors are those in the whole input. Salvage does not apply.
func NewSplitReader(r io.Reader, s Split, o *ReaderOptions) (*Reader, error) {
	config, err := o.keptConfig()
	if err != nil {
		return nil, err
	}
	if min(s.Offset, s.Length, s.Size, s.FramePosition) < 0 || s.Length > math.MaxInt64-s.Offset || s.Version < 1 || s.Version > math.MaxUint8 {
		return nil, fmt.Errorf("aifv: invalid Split %+v: want one from ReaderAt.Splits", s)
	}
	z := &Reader{config: config}
	config.Salvage = nil
	err = z.r.Reset(r, config, (*pipeline.Split)(&s))
	if err != nil {
		return nil, err
	}
	return z, nil
}
