package block

import "iter"

// A shape is what is known of an array before it is examined.
type shape struct {
	periods
	// given means that the user has named the record.
	given bool
	// aligned means that it is one column of elements, which start at its first byte.
	aligned bool
	// inner means that it is a part of a Values or Decimals content, and so of integers.
	inner bool
}

// isOneElement reports whether the record is known to be a single number.
func (s shape) isOneElement() bool {
	return (s.aligned || s.given) && IsElementSize(s.record)
}

// offsets returns how many offsets the elements may have.
func (s shape) offsets(size int) int {
	if s.aligned {
		return 1
	}
	return size
}

// placements yields each offset that elements of size bytes may have as little-endian, and
// then as big-endian if they may be.
func (s shape) placements(size int, mayBeBigEndian bool) iter.Seq2[int, bool] {
	return func(yield func(offset int, bigEndian bool) bool) {
		for _, bigEndian := range [...]bool{false, true} {
			for offset := range s.offsets(size) {
				if bigEndian && !mayBeBigEndian || !yield(offset, bigEndian) {
					return
				}
			}
		}
	}
}

// columnShape is the shape of a column of elements of size bytes.
func columnShape(size int) shape {
	return shape{periods: periods{element: size, record: size, smooth: true, smoothBytes: size == 1}, aligned: true}
}

// integerShape is the shape of the parts of Values and Decimals contents.
func integerShape(size int) shape {
	s := columnShape(size)
	s.inner = true
	return s
}

// shapeOf measures the periods of a block.
func (e *Encoder) shapeOf(src []byte) shape {
	switch size := e.options.ElementSize; {
	case e.options.NoFilters || len(src) < minArray:
		return shape{}
	case size != 0:
		return shape{periods: periods{element: size, record: size, smooth: true, smoothBytes: size == 1, contrast: 100}, given: true}
	}
	return shape{periods: measurePeriods(src)}
}
