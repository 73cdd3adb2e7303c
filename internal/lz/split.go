package lz

import "github.com/aifvzip/aifvzip/internal/fixedpoint"

// A Splitter cuts a parsed piece into blocks where the statistics of its symbols change.
// Its zero value is ready.
type Splitter struct {
	arrays Arrays
	marks  []mark
}

// A mark is a place where a block may end, with the matches and the symbols before it counted.
type mark struct {
	matches int
	counts  [4][256]uint32
}

const (
	// minStep is the least distance between marks. A shorter block rarely pays for its codes.
	minStep = 2 << 10
	// A block's headers take about blockBits, and symbolBits for each symbol that has a codeword.
	blockBits  = 800
	symbolBits = 3
)

// Cuts appends, in ascending order, each n for which a block should end with matches[n-1].
// The matches are those of group[start:]. The end of the piece is not a cut, so the last block
// has at least a byte, though perhaps no match. places is about how many evenly spaced cuts are tried.
func (s *Splitter) Cuts(cuts []int, group []byte, start int, matches []Match, places int) []int {
	step := max((len(group)-start)/places, minStep)
	if len(group)-start < 2*step {
		return cuts
	}
	s.marks = append(s.marks[:0], mark{})
	recent := FirstRecent
	for n := 0; start < len(group); {
		first, end := n, start
		for ; n < len(matches) && end < start+step; n++ {
			end = int(matches[n].End)
		}
		if end < start+step {
			end = len(group)
		}
		recent = Pack(&s.arrays, group[:end], start, matches[first:n], recent)
		s.marks = append(s.marks, s.marks[len(s.marks)-1])
		s.marks[len(s.marks)-1].add(&s.arrays)
		start = end
	}
	return appendCuts(cuts, s.marks)
}

func (m *mark) add(a *Arrays) {
	m.matches += len(a.Tokens)
	for i, array := range [...][]byte{a.Literals, a.Tokens, a.Lengths, a.Distances} {
		counts := &m.counts[i]
		for _, symbol := range array {
			counts[symbol]++
		}
	}
}

// appendCuts cuts at the inner mark that saves most, if any does, and then within both sides.
func appendCuts(cuts []int, marks []mark) []int {
	first, last := &marks[0], &marks[len(marks)-1]
	best, least := 0, bitsBetween(first, last)
	for i := 1; i < len(marks)-1; i++ {
		if bits := bitsBetween(first, &marks[i]) + bitsBetween(&marks[i], last); bits < least {
			best, least = i, bits
		}
	}
	if best == 0 {
		return cuts
	}
	cuts = append(appendCuts(cuts, marks[:best+1]), marks[best].matches)
	return appendCuts(cuts, marks[best:])
}

// bitsBetween estimates the size of a block, apart from its extra bits, which no cut changes.
func bitsBetween(from, to *mark) int64 {
	var entropy, symbols int64
	for i := range to.counts {
		var total uint64
		for symbol, count := range &to.counts[i] {
			if n := uint64(count - from.counts[i][symbol]); n > 0 {
				total, symbols, entropy = total+n, symbols+1, entropy-int64(n)*fixedpoint.Log2(n)
			}
		}
		entropy += int64(total) * fixedpoint.Log2(max(total, 1))
	}
	return blockBits + symbols*symbolBits + entropy>>fixedpoint.Bits
}
