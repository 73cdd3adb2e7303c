package columns

import "github.com/aifvzip/aifvzip/internal/shuffle"

// recordChunk is about how many bytes of records go through all their columns
// together, so that they stay in the level-1 cache.
const recordChunk = 16 << 10

// split fills columns with the first column of each of the records, which are
// whole, then with their second column, and so on.
func split(columns, records []byte, h *header) {
	size := h.recordSize
	count, step := len(records)/size, recordChunk/size
	for first := 0; first < count; first += step {
		n := min(step, count-first)
		for start, width := range h.all() {
			shuffle.CopyStrided(columns[start*count+first*width:], width, records[first*size+start:], size, width, n)
		}
	}
}

// merge undoes split.
func merge(records, columns []byte, h *header) {
	size := h.recordSize
	count, step := len(records)/size, recordChunk/size
	for first := 0; first < count; first += step {
		n := min(step, count-first)
		for start, width := range h.all() {
			shuffle.CopyStrided(records[first*size+start:], size, columns[start*count+first*width:], width, width, n)
		}
	}
}
