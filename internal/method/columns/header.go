package columns

import (
	"iter"
	"math/bits"

	"github.com/aifvzip/aifvzip/internal/method"
)

// A header states the size of a record and where each of its columns ends.
type header struct {
	// recordSize is 2 to method.MaxRecord.
	recordSize int
	// offset is where the first whole record starts. It is below recordSize.
	offset int
	// ends has a bit for each byte of a record, set at the last of each column.
	ends [method.MaxRecord / 8]byte
}

// records returns the number of whole records in size bytes.
func (h *header) records(size int) int { return method.CountElements(size, h.offset, h.recordSize) }

// endColumn ends a column after the first end bytes of a record. The last column must
// end with the record, and none may be wider than half of it.
func (h *header) endColumn(end int) { h.ends[(end-1)/8] |= 1 << ((end - 1) % 8) }

// all yields the start and the width of each column in a record.
func (h *header) all() iter.Seq2[int, int] {
	return func(yield func(start, width int) bool) {
		start := 0
		for i, marks := range &h.ends {
			for ; marks != 0; marks &= marks - 1 {
				end := 8*i + bits.TrailingZeros8(marks) + 1
				if !yield(start, end-start) {
					return
				}
				start = end
			}
		}
	}
}

func (h *header) endsSize() int { return (h.recordSize + 7) / 8 }

func (h *header) append(dst []byte) []byte {
	dst = append(Info.AppendTag(dst, 0), byte(h.recordSize-1), byte(h.offset))
	return append(dst, h.ends[:h.endsSize()]...)
}

// parse reads a header and the edges, and returns the parts that follow them.
func (h *header) parse(c method.Content) (edges, parts []byte, err error) {
	*h = header{recordSize: int(c.Body[0]) + 1}
	fields, src, err := method.Take(c.Body, 2+h.endsSize())
	if err != nil {
		return nil, nil, err
	}
	h.offset = int(fields[1])
	copy(h.ends[:], fields[2:])

	end, widest := 0, 0
	for start, width := range h.all() {
		end, widest = start+width, max(widest, width)
	}
	switch {
	case 2*widest > h.recordSize: // parts of at most half the size keep the decoder's scratch memory bounded
		return nil, nil, method.Corrupt("a column is wider than half its record")
	case end != h.recordSize:
		return nil, nil, method.Corrupt("columns do not fill their record")
	case h.offset >= h.recordSize:
		return nil, nil, method.Corrupt("columns start past their first record")
	case h.records(c.Size) < 1:
		return nil, nil, method.Corrupt("columns hold no whole record")
	}
	return method.TakeEdges(src, c.Size, h.offset, h.recordSize)
}
