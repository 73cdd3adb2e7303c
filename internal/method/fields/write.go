package fields

import (
	"encoding/binary"
	"math"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/word"
)

// A writer turns the columns of a splitter into parts.
type writer struct {
	*splitter
	estimator *estimator
	headers   []columnHeader
	// integers has those of each column. They lie in the splitter's skeleton once that has been written.
	integers []integers
	part     []byte
}

// append appends the content for a text that has been split, or nothing if it would break a limit.
func (x *writer) append(w *method.Writer, dst []byte, a *method.Array) []byte {
	total, largest, integerBytes := len(x.skeleton), 0, 0
	x.headers = x.headers[:0]
	for _, c := range x.columns {
		h := x.headerOf(c)
		p := h.parts()
		total, largest = total+p[0].Size+p[1].Size+p[2].Size, max(largest, p[0].Size, p[1].Size)
		if max(largest, p[2].Size, len(x.skeleton)) > method.MaxSize || total > maxGrowth*len(x.text) {
			return dst
		}
		x.headers, integerBytes = append(x.headers, h), integerBytes+p[2].Size
	}
	dst = header{x.hole, len(x.columns), len(x.skeleton)}.append(dst)
	dst = w.Parts.AppendPart(dst, a.TextPart(x.skeleton))

	x.skeleton = buffer.Resize(x.skeleton, integerBytes+largest+overrun)
	x.part = x.skeleton[integerBytes:]
	x.gatherIntegers()
	// A column is predicted from an earlier one's own numbers, so the later ones are rewritten first.
	for i := len(x.columns) - 1; i >= 0; i-- {
		if r := x.findReference(i); r.column != 0 {
			x.headers[i].reference = r
			x.integers[i].relate(&x.integers[r.column-1], r.offset, false)
		}
	}
	for i, c := range x.columns {
		h := &x.headers[i]
		dst = x.appendRanks(w, h.append(dst, c.reader.pictures), a, c, h)
		if h.strings > 0 {
			dst = w.Parts.AppendPart(dst, a.TextPart(x.gatherStrings(c)))
		}
		if h.integers > 0 {
			dst = w.Parts.AppendPart(dst, a.Part(x.integers[i].data, method.Integers, h.integerSize))
		}
	}
	return dst
}

// headerOf returns the header of a complete column, without a reference.
func (x *writer) headerOf(c *column) columnHeader {
	h := columnHeader{values: c.values, rankSize: 1, strings: c.stringBytes, integers: c.integers}
	if c.echoes > 0 {
		h.source = int(c.source)
	}
	if c.integers > 0 {
		h.pictures, h.base, h.integerSize = len(c.reader.pictures), c.least, max(word.Width(uint64(c.most-c.least)), 1)
		if h.integerSize > 4 {
			h.integerSize = 8
		}
	}
	if c.integers+c.echoes+c.strings < c.values {
		h.newestFirst = x.repeatsAreRecent(c)
		if firstPicture+h.pictures+c.strings > 256 {
			h.rankSize = 2
		}
	}
	return h
}

// repeatsAreRecent reports whether a column's ranks are cheaper if they count back from its newest string. They
// are where strings come and go, like the connections in a log.
func (x *writer) repeatsAreRecent(c *column) bool {
	const batches = 8
	if c.strings < 16 {
		return false
	}
	var fromOldest, fromNewest [2][256]uint16
	seen, i, step := 0, 0, 1+c.values/(batches*batchSize)
	for from, to := range x.batchesOf(c) {
		ranks := x.ranks[from.ranks:to.ranks]
		if i%step != 0 {
			ranks = nil
		}
		strings := seen
		for _, rank := range ranks {
			if rank == newString {
				strings++
			} else if rank >= firstString {
				back := strings - 1 - int(rank-firstString)
				fromOldest[0][byte(rank)]++
				fromOldest[1][(rank-firstString)>>8]++
				fromNewest[0][byte(back)]++
				fromNewest[1][byte(back>>8)]++
			}
		}
		seen, i = seen+int(to.strings-from.strings), i+1
	}
	size := func(counts *[2][256]uint16) cost.Bits {
		return cost.EntropyOf(counts[0][:]) + cost.EntropyOf(counts[1][:])
	}
	// Counting back breaks the repeats among the ranks, so it must gain clearly.
	return firstString+c.strings <= math.MaxUint16 && size(&fromNewest) < size(&fromOldest).Times(80*cost.Percent)
}

// appendRanks appends a column's ranks, with those of its strings moved down to follow its pictures.
func (x *writer) appendRanks(w *method.Writer, dst []byte, a *method.Array, c *column, h *columnHeader) []byte {
	switch {
	case h.values == 0:
		return dst
	case h.integers == h.values && h.pictures == 1:
		return coded.AppendRun(dst, firstPicture)
	case c.echoes == h.values:
		return coded.AppendRun(dst, echo)
	case c.strings == h.values:
		return coded.AppendRun(dst, newString)
	}
	// The rank of string i is first + i×step.
	part, at, first, step, growth := x.part, 0, uint16(firstPicture+h.pictures), uint16(1), uint16(0)
	if h.newestFirst {
		first, step, growth = first-1, math.MaxUint16, 1
	}
	for from, to := range x.batchesOf(c) {
		for _, rank := range x.ranks[from.ranks:to.ranks] {
			if rank == newString {
				first += growth
			}
			if rank >= firstString {
				rank = first + (rank-firstString)*step
			}
			binary.LittleEndian.PutUint16(part[at:], rank)
			at += h.rankSize
		}
	}
	if h.rankSize == 1 {
		return w.Parts.AppendPart(dst, a.Part(part[:at], method.Symbols, 0))
	}
	return w.Parts.AppendPart(dst, a.Part(part[:at], method.Integers, h.rankSize))
}

func (x *writer) gatherStrings(c *column) []byte {
	part, at := x.part, 0
	for from, to := range x.batchesOf(c) {
		for _, value := range x.strings[from.strings:to.strings] {
			copyOver(part[at:], x.text[value.start:], int(value.length))
			at += int(value.length) + 1
			part[at-1] = x.hole
		}
	}
	return part[:at]
}

// gatherIntegers sets x.integers.
func (x *writer) gatherIntegers() {
	memory, at := x.skeleton, 0
	x.integers = x.integers[:0]
	for i, c := range x.columns {
		start, size, base := at, x.headers[i].integerSize, x.headers[i].base
		for from, to := range x.batchesOf(c) {
			for _, number := range x.numbers[from.numbers:to.numbers] {
				word.Store(memory, at, uint64(number-base))
				at += size
			}
		}
		x.integers = append(x.integers, integers{memory[start:at], size, base})
	}
}

// A column may be predicted from one of the maxReach columns of numbers before it.
const maxReach = 4

// findReference returns the reference that makes a column's integers clearly smaller, if there is one. It
// tries columns that have about as many numbers, since each may then come from the same line.
func (x *writer) findReference(column int) (best reference) {
	const runs, length = 8, 16
	n, count := &x.integers[column], x.headers[column].integers
	if count < runs*length {
		return best
	}
	e, sample, least := x.estimator, cost.Spread(count-1, runs, length), cost.Bits(0)
	estimate := func(residual func(i int) uint64) cost.Bits {
		numbers := e.numbers[:0]
		for run := range sample.Runs {
			for i := range sample.Length {
				numbers = append(numbers, int64(residual(1+sample.Start(run)+i)))
			}
		}
		return e.planesSize(numbers)
	}
	for other, tried := column-1, 0; other >= 0 && tried < maxReach; other-- {
		from, others := &x.integers[other], x.headers[other].integers
		if others == 0 || max(others-count, count-others) > 1 {
			continue
		}
		if tried == 0 {
			least = min(estimate(n.at), estimate(func(i int) uint64 { return n.residual(n.at(i) - n.at(i-1)) })).Times(90 * cost.Percent)
		}
		tried++
		// A text that starts within a line gives its first value to a later column.
		for _, offset := range [...]int{0, -1} {
			size := estimate(func(i int) uint64 {
				return n.residual(n.at(i) - from.at(min(i+offset, others-1)) - uint64(from.base-n.base))
			})
			if size < least {
				best, least = reference{other + 1, offset}, size
			}
		}
	}
	return best
}
