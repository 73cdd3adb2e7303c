package conformance

// Valid contents drawn at random, of every method within every other.
//
// Some parts, such as a plane, may be any bytes, and are drawn as contents in turn.
// Others, such as a mask, must be particular bytes, and are packed by a random method.

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/filter"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// A generator makes contents of a version, with at most so many filters in a row.
type generator struct {
	source
	version, filters int
	// forParts, unless nil, is the method that a filter's parts have if they can.
	forParts *method
}

// A method has two ways to make a content. Either may return the zero piece, for a
// size or for data that the method cannot take.
type method struct {
	format.Method
	draw func(g generator, n int) piece
	pack func(g generator, data []byte) piece
}

// methods returns those that the generator may use.
func (g generator) methods() []method {
	all := []method{
		{format.Stored, nil, func(_ generator, data []byte) piece { return storedPiece(data) }},
		{format.Run, func(g generator, n int) piece { return runPiece(byte(g.Below(256)), n) }, generator.packRun},
		{format.Coded, nil, generator.packCoded},
		{format.Sparse, generator.drawSparse, generator.packSparse},
		{format.Planes, generator.drawPlanes, generator.packPlanes},
		{format.Matches, generator.drawMatches, generator.packMatches},
		{format.Fixed, generator.drawFixed, generator.packFixed},
		{format.Wide, nil, generator.packWide},
		{format.Columns, generator.drawColumns, generator.packColumns},
		{format.Values, generator.drawValues, generator.packValues},
		{format.Decimals, generator.drawDecimals, generator.packDecimals},
	}
	return slices.DeleteFunc(all, func(m method) bool {
		return g.version < 2 && m.Method >= format.Matches || g.filters == 0 && m.IsFilter()
	})
}

var allMethods = generator{version: 2, filters: 1}.methods()

func (g generator) draw(m method, n int) piece {
	if m.draw == nil {
		return m.pack(g, g.Skewed(n, g.Noise(pick(g.source, 1, 2, 3, 5, 20, 200)), pick(g.source, 5, 30, 60, 90, 99)))
	}
	return m.draw(g, n)
}

// piece returns any n bytes.
func (g generator) piece(n int) piece {
	for {
		if p := g.draw(pick(g.source, g.methods()...), n); p.content != nil {
			return p
		}
	}
}

// pack returns the given bytes.
func (g generator) pack(data []byte) piece {
	for {
		if p := pick(g.source, g.methods()...).pack(g, data); p.content != nil {
			return p
		}
	}
}

// inner returns the generator for a part. Most parts have few filters, which keeps the
// number of contents in check.
func (g generator) inner() generator {
	return generator{source: g.source, version: g.version, filters: pick(g.source, 0, g.Below(g.filters), g.filters-1)}
}

// chosen returns the generator for a part of the method forParts.
func (g generator) chosen() generator {
	return generator{source: g.source, version: g.version, filters: 1}
}

func (g generator) part(n int) piece {
	if g.forParts != nil {
		if p := g.chosen().draw(*g.forParts, n); p.content != nil {
			return p
		}
	}
	return g.inner().piece(n)
}

func (g generator) packPart(data []byte) piece {
	if g.forParts != nil {
		if p := g.forParts.pack(g.chosen(), data); p.content != nil {
			return p
		}
	}
	return g.inner().pack(data)
}

func (g generator) packRun(data []byte) piece {
	if bytes.Count(data, data[:1]) != len(data) {
		return piece{}
	}
	return runPiece(data[0], len(data))
}

func (g generator) packCoded(data []byte) piece {
	return codedPiece(data, g.anyCode(data), 1<<g.Below(4))
}

func (g generator) packWide(data []byte) piece {
	streams := 2 + 2*g.Below(pick(g.source, 32, min(len(data)/8+1, 32)))
	if w := widePartsOf(data, g.anyCode(data), streams); len(w.streams) <= len(data) {
		return w.piece(g.Below(pick(g.source, 3, 16)))
	}
	return piece{}
}

func (g generator) drawFixed(n int) piece {
	number := g.Below(16)
	data := g.Noise(n)
	for i, b := range data {
		data[i] = byte(int(b) % len(fixedCodes()[number].Symbols))
	}
	if g.Below(4) > 0 { // mostly short codewords, so that a block can hold them
		data = g.Skewed(n, data[:min(n, 9)], 50)
	}
	return fixedPiece(data, number, pick(g.source, 1, 4))
}

func (g generator) packFixed(data []byte) piece {
	number := g.Below(16)
	if int(slices.Max(data)) >= len(fixedCodes()[number].Symbols) {
		return piece{}
	}
	return fixedPiece(data, number, pick(g.source, 1, 4))
}

func (g generator) drawSparse(n int) piece {
	if n < 2 {
		return piece{}
	}
	if b := byte(1 + g.Below(254)); n%8 == 0 && g.Below(4) == 0 { // a mask that may be a run
		c := n / 8 * bits.OnesCount8(b)
		return decodedPiece(join([]byte{reference.MethodSparse}, g.Noise(1), widthField(c, n),
			g.part(c).content, g.packPart(runPiece(b, n/8).data).content), n)
	}
	return g.sparsePiece(n, g.part(1+g.Below(pick(g.source, n-1, n-1, n/300+1))), g.packPart)
}

func (g generator) packSparse(data []byte) piece {
	n, first := len(data), g.Below(len(data))
	dominant, mask := data[first], make([]byte, (n+7)/8)
	var others []byte
	for i, b := range data {
		if b != dominant || i != first && g.Below(50) == 0 {
			others = append(others, b)
			mask[i/8] |= 1 << (i % 8)
		}
	}
	if len(others) == 0 {
		return piece{}
	}
	return piece{join([]byte{reference.MethodSparse, dominant}, widthField(len(others), n),
		g.packPart(others).content, g.packPart(mask).content), data}
}

// layout draws a layout for n bytes, and reports whether they can have it.
func (g generator) layout(n int) (format.Layout, bool) {
	drawn := pick(g.source, allLayouts[g.version]...)
	if g.Below(2) == 0 { // there are few layouts of small elements
		drawn = pick(g.source, allLayouts[g.version][:len(allLayouts[g.version])/8]...)
	}
	c, shortestRow := (n-drawn.Offset)/drawn.E, 16/drawn.E+1
	if n < drawn.Offset+drawn.E || drawn.Rows && c <= shortestRow {
		return format.Layout{}, false
	}
	row := 0
	if drawn.Rows {
		row = shortestRow + g.Below(min(c-shortestRow, pick(g.source, 20, c)))
	}
	return productLayout(drawn, row, g.Uint64()), true
}

func (g generator) drawPlanes(n int) piece {
	l, ok := g.layout(n)
	if !ok {
		return piece{}
	}
	return g.planesPiece(n, l, g.part)
}

// edges returns the bytes of data before and after its elements or records, and those.
func edges(data []byte, offset, size int) (_, whole []byte) {
	end := len(data) - (len(data)-offset)%size
	return join(data[:offset], data[end:]), data[offset:end]
}

func (g generator) packPlanes(data []byte) piece {
	l, ok := g.layout(len(data))
	if !ok {
		return piece{}
	}
	around, elements := edges(data, l.Offset, l.ElementSize)
	planes := make([]byte, len(elements))
	filter.SplitPlanes(planes, elements, l)
	content := join((&format.Content{Method: format.Planes, Size: len(data), Layout: l}).Append(nil), around)
	for plane := range slices.Chunk(planes, len(planes)/l.ElementSize) {
		content = append(content, g.packPart(plane).content...)
	}
	return piece{content, data}
}

func (g generator) drawMatches(n int) piece {
	sequences, literals, choose := g.sequences(n, group{})
	if len(sequences) == 0 {
		return piece{}
	}
	return matchesPiece(g.part(literals), g.packPart, choose, sequences...)
}

func (g generator) packMatches(data []byte) piece {
	var (
		sequences []sequence
		literals  []byte
		count     int
	)
	latest := map[[3]byte]int{}
	for i := 0; i < len(data); {
		from, length := 0, 0
		if i+3 <= len(data) {
			var seen bool
			from, seen = latest[[3]byte(data[i:])]
			latest[[3]byte(data[i:])] = i
			for most := pick(g.source, 0, 3, 40, len(data)); seen && length < min(most, len(data)-i) && data[from+length] == data[i+length]; {
				length++
			}
		}
		if length == 0 {
			literals, count, i = append(literals, data[i]), count+1, i+1
		} else {
			sequences, count, i = append(sequences, sequence{count, length, i - from}), 0, i+length
		}
	}
	if len(sequences) == 0 {
		return piece{}
	}
	return matchesPiece(g.packPart(literals), g.packPart, g.Below, sequences...)
}

// columns draws the offset, size and column widths of records for n ≥ 2 bytes.
func (g generator) columns(n int) (offset, w int, widths []int) {
	w = 2 + g.Below(min(n, pick(g.source, 4, 12, 12, 40, 256))-1)
	widest := pick(g.source, max(w/8, 1), max(w/8, 4), w)
	for left := w; left > 0; left -= widths[len(widths)-1] {
		widths = append(widths, 1+g.Below(min(widest, left, w/2)))
	}
	return g.Below(min(w, n-w+1)), w, widths
}

// forColumns returns the generator of so many columns. Many have no filters inside.
func (g generator) forColumns(count int) generator {
	if count > 8 {
		g.filters = 1
	}
	return g
}

func (g generator) drawColumns(n int) piece {
	if n < 2 {
		return piece{}
	}
	offset, w, widths := g.columns(n)
	content := join(columnsHeader(offset, widths...), g.Noise(offset+(n-offset)%w))
	for _, width := range widths {
		content = append(content, g.forColumns(len(widths)).part((n-offset)/w*width).content...)
	}
	return decodedPiece(content, n)
}

func (g generator) packColumns(data []byte) piece {
	if len(data) < 2 {
		return piece{}
	}
	offset, w, widths := g.columns(len(data))
	around, records := edges(data, offset, w)
	content, start := join(columnsHeader(offset, widths...), around), 0
	for _, width := range widths {
		var column []byte
		for record := range slices.Chunk(records, w) {
			column = append(column, record[start:start+width]...)
		}
		content, start = append(content, g.forColumns(len(widths)).packPart(column).content...), start+width
	}
	return piece{content, data}
}

// numbers draws a number layout, and returns how many elements it finds in n bytes.
func (s source) numbers(n int) (l numbers, c int) {
	l = numbers{e: pick(s, 4, 8), bigEndian: s.Below(2) == 0}
	l.offset = s.Below(l.e)
	return l, max(n-l.offset, 0) / l.e
}

// elements returns the elements of data as they are in a part, and the bytes around them.
func (l numbers) elements(data []byte) (around []byte, elements [][]byte) {
	around, whole := edges(data, l.offset, l.e)
	for element := range slices.Chunk(slices.Clone(whole), l.e) {
		if elements = append(elements, element); l.bigEndian {
			slices.Reverse(element)
		}
	}
	return around, elements
}

func (g generator) drawValues(n int) piece {
	l, c := g.numbers(n)
	if c < 2 {
		return piece{}
	}
	k := min(c/2, pick(g.source, 1+g.Below(8), 1+g.Below(c/2), 256, 257))
	ranks := make([]int, c)
	for range pick(g.source, 3*c, 3*c, c/50) {
		ranks[g.Below(c)] = pick(g.source, g.Below(k), g.Below(k), k-1)
	}
	return decodedPiece(valuesContent(l, g.Noise(n-c*l.e), g.part(k*l.e), g.packPart(ranksOf(k, ranks...))), n)
}

func (g generator) packValues(data []byte) piece {
	l, c := g.numbers(len(data))
	if c < 2 {
		return piece{}
	}
	around, elements := l.elements(data)
	var (
		table []byte
		ranks []int
	)
	rankOf := map[string]int{}
	for _, element := range elements {
		if _, ok := rankOf[string(element)]; !ok {
			rankOf[string(element)], table = len(rankOf), append(table, element...)
		}
		ranks = append(ranks, rankOf[string(element)])
	}
	if 2*len(rankOf) > c {
		return piece{}
	}
	return piece{valuesContent(l, around, g.packPart(table), g.packPart(ranksOf(len(rankOf), ranks...))), data}
}

func (g generator) drawDecimals(n int) piece {
	l, c := g.numbers(n)
	if c < 1 {
		return piece{}
	}
	integers := g.part(c * l.e)
	if g.Below(2) == 0 {
		// Numbers of every magnitude, some of which mark exceptions.
		numbers, shift := make([]int64, c), 64-8*l.e+g.Below(8*l.e)
		for i := range numbers {
			numbers[i] = pick(g.source, int64(g.Uint64())>>shift, int64(g.Below(3)-1), lowest(l.e)+1, -1-lowest(l.e))
		}
		for range g.Below(c/8 + 1) {
			numbers[g.Below(c)] = lowest(l.e)
		}
		integers = g.packPart(numbersOf(l.e, numbers...))
	}
	k, exceptions := 0, piece{}
	for integer := range slices.Chunk(integers.data, l.e) {
		if bytes.Equal(integer, numbersOf(l.e, lowest(l.e))) {
			k++
		}
	}
	if k > c/8 {
		return piece{}
	} else if k > 0 {
		exceptions = g.part(k * l.e)
	}
	return decodedPiece(decimalsContent(l, g.Below(23), g.Noise(n-c*l.e), integers, exceptions), n)
}

// packDecimals takes data that is mostly zeros. Its other elements are the exceptions.
func (g generator) packDecimals(data []byte) piece {
	l, c := g.numbers(len(data))
	if c < 1 {
		return piece{}
	}
	around, elements := l.elements(data)
	integers := make([]int64, c)
	var others []byte
	for i, element := range elements {
		if slices.Max(element) > 0 {
			integers[i], others = lowest(l.e), append(others, element...)
		}
	}
	var exceptions piece
	if len(others)/l.e > c/8 {
		return piece{}
	} else if len(others) > 0 {
		exceptions = g.packPart(others)
	}
	return piece{decimalsContent(l, g.Below(23), around, g.packPart(numbersOf(l.e, integers...)), exceptions), data}
}
