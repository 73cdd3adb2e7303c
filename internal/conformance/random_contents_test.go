package conformance

// Valid contents drawn at random, of every method within every other.
//
// Some parts, such as a plane, may be any bytes, and are drawn as contents in turn.
// Others, such as a mask, must be particular bytes, and are packed by a random method.

import (
	"bytes"
	"math/bits"
	"slices"

	. "github.com/aifvzip/aifvzip/internal/forge"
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
	name  string // as a Description prints it
	since int    // the first version that has it
	// roles names the parts of a filter.
	roles []string
	draw  func(g generator, n int) Piece
	pack  func(g generator, data []byte) Piece
}

func (m method) isFilter() bool { return m.roles != nil }

// methods returns those that the generator may use, in the order of their numbers.
func (g generator) methods() []method {
	all := []method{
		{"stored", 1, nil, nil, func(_ generator, data []byte) Piece { return StoredPiece(data) }},
		{"run", 1, nil, func(g generator, n int) Piece { return RunPiece(byte(g.Below(256)), n) }, generator.packRun},
		{"coded", 1, nil, nil, generator.packCoded},
		{"sparse", 1, []string{"others", "mask"}, generator.drawSparse, generator.packSparse},
		{"planes", 1, []string{"plane"}, generator.drawPlanes, generator.packPlanes},
		{"matches", 2, []string{"literals", "tokens", "distances", "lengths"}, generator.drawMatches, generator.packMatches},
		{"fixed", 2, nil, generator.drawFixed, generator.packFixed},
		{"wide", 2, nil, nil, generator.packWide},
		{"columns", 2, []string{"column"}, generator.drawColumns, generator.packColumns},
		{"values", 2, []string{"table", "ranks"}, generator.drawValues, generator.packValues},
		{"decimals", 2, []string{"integers", "exceptions"}, generator.drawDecimals, generator.packDecimals},
	}
	return slices.DeleteFunc(all, func(m method) bool { return g.version < m.since || g.filters == 0 && m.isFilter() })
}

var allMethods = generator{version: 2, filters: 1}.methods()

func (g generator) draw(m method, n int) Piece {
	if m.draw == nil {
		return m.pack(g, g.Skewed(n, g.Noise(pick(g.source, 1, 2, 3, 5, 20, 200)), pick(g.source, 5, 30, 60, 90, 99)))
	}
	return m.draw(g, n)
}

// piece returns any n bytes.
func (g generator) piece(n int) Piece {
	for {
		if p := g.draw(pick(g.source, g.methods()...), n); p.Content != nil {
			return p
		}
	}
}

// pack returns the given bytes.
func (g generator) pack(data []byte) Piece {
	for {
		if p := pick(g.source, g.methods()...).pack(g, data); p.Content != nil {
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

func (g generator) part(n int) Piece {
	if g.forParts != nil {
		if p := g.chosen().draw(*g.forParts, n); p.Content != nil {
			return p
		}
	}
	return g.inner().piece(n)
}

func (g generator) packPart(data []byte) Piece {
	if g.forParts != nil {
		if p := g.forParts.pack(g.chosen(), data); p.Content != nil {
			return p
		}
	}
	return g.inner().pack(data)
}

func (g generator) packRun(data []byte) Piece {
	if bytes.Count(data, data[:1]) != len(data) {
		return Piece{}
	}
	return RunPiece(data[0], len(data))
}

func (g generator) packCoded(data []byte) Piece {
	return CodedPiece(data, g.anyCode(data), 1<<g.Below(4))
}

func (g generator) packWide(data []byte) Piece {
	streams := 2 + 2*g.Below(pick(g.source, 32, min(len(data)/8+1, 32)))
	if w := WidePartsOf(data, g.anyCode(data), streams); len(w.Streams) <= len(data) {
		return w.Piece(g.Below(pick(g.source, 3, 16)))
	}
	return Piece{}
}

func (g generator) drawFixed(n int) Piece {
	number := g.Below(16)
	data := g.Noise(n)
	for i, b := range data {
		data[i] = byte(int(b) % len(FixedCodes()[number].Symbols))
	}
	if g.Below(4) > 0 { // mostly short codewords, so that a block can hold them
		data = g.Skewed(n, data[:min(n, 9)], 50)
	}
	return FixedPiece(data, number, pick(g.source, 1, 4))
}

func (g generator) packFixed(data []byte) Piece {
	number := g.Below(16)
	if int(slices.Max(data)) >= len(FixedCodes()[number].Symbols) {
		return Piece{}
	}
	return FixedPiece(data, number, pick(g.source, 1, 4))
}

func (g generator) drawSparse(n int) Piece {
	if n < 2 {
		return Piece{}
	}
	if b := byte(1 + g.Below(254)); n%8 == 0 && g.Below(4) == 0 { // a mask that may be a run
		c := n / 8 * bits.OnesCount8(b)
		return DecodedPiece(Join(SparseHeader(g.Noise(1)[0], c, n),
			g.part(c).Content, g.packPart(RunPiece(b, n/8).Data).Content), n)
	}
	return g.sparsePiece(n, g.part(1+g.Below(pick(g.source, n-1, n-1, n/300+1))), g.packPart)
}

func (g generator) packSparse(data []byte) Piece {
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
		return Piece{}
	}
	return Piece{Content: Join(SparseHeader(dominant, len(others), n),
		g.packPart(others).Content, g.packPart(mask).Content), Data: data}
}

// layout draws a layout for n bytes, and reports whether they can have it.
func (g generator) layout(n int) (Layout, bool) {
	drawn := pick(g.source, allLayouts[g.version]...)
	if g.Below(2) == 0 { // there are few layouts of small elements
		drawn = pick(g.source, allLayouts[g.version][:len(allLayouts[g.version])/8]...)
	}
	c, shortestRow := (n-drawn.Offset)/drawn.E, 16/drawn.E+1
	if n < drawn.Offset+drawn.E || drawn.Rows && c <= shortestRow {
		return Layout{}, false
	}
	row := 0
	if drawn.Rows {
		row = shortestRow + g.Below(min(c-shortestRow, pick(g.source, 20, c)))
	}
	return filledIn(drawn, row, g.Uint64()), true
}

func (g generator) drawPlanes(n int) Piece {
	l, ok := g.layout(n)
	if !ok {
		return Piece{}
	}
	return g.planesPiece(n, l, g.part)
}

func (g generator) packPlanes(data []byte) Piece {
	l, ok := g.layout(len(data))
	if !ok {
		return Piece{}
	}
	return l.PlanesOf(data, g.packPart)
}

func (g generator) drawMatches(n int) Piece {
	sequences, literals, choose := g.sequences(n, Group{})
	if len(sequences) == 0 {
		return Piece{}
	}
	return MatchesPiece(g.part(literals), g.packPart, choose, sequences...)
}

func (g generator) packMatches(data []byte) Piece {
	var (
		sequences []Sequence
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
			sequences, count, i = append(sequences, Sequence{count, length, i - from}), 0, i+length
		}
	}
	if len(sequences) == 0 {
		return Piece{}
	}
	return MatchesPiece(g.packPart(literals), g.packPart, g.Below, sequences...)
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

func (g generator) drawColumns(n int) Piece {
	if n < 2 {
		return Piece{}
	}
	offset, w, widths := g.columns(n)
	content := Join(ColumnsHeader(offset, widths...), g.Noise(offset+(n-offset)%w))
	for _, width := range widths {
		content = append(content, g.forColumns(len(widths)).part((n-offset)/w*width).Content...)
	}
	return DecodedPiece(content, n)
}

func (g generator) packColumns(data []byte) Piece {
	if len(data) < 2 {
		return Piece{}
	}
	offset, w, widths := g.columns(len(data))
	around, records := SplitEdges(data, offset, w)
	content, start := Join(ColumnsHeader(offset, widths...), around), 0
	for _, width := range widths {
		var column []byte
		for record := range slices.Chunk(records, w) {
			column = append(column, record[start:start+width]...)
		}
		content, start = append(content, g.forColumns(len(widths)).packPart(column).Content...), start+width
	}
	return Piece{Content: content, Data: data}
}

// numbers draws a number layout, and returns how many elements it finds in n bytes.
func (s source) numbers(n int) (l Numbers, c int) {
	l = Numbers{E: pick(s, 4, 8), BigEndian: s.Below(2) == 0}
	l.Offset = s.Below(l.E)
	return l, max(n-l.Offset, 0) / l.E
}

func (g generator) drawValues(n int) Piece {
	l, c := g.numbers(n)
	if c < 2 {
		return Piece{}
	}
	k := min(c/2, pick(g.source, 1+g.Below(8), 1+g.Below(c/2), 256, 257))
	ranks := make([]int, c)
	for range pick(g.source, 3*c, 3*c, c/50) {
		ranks[g.Below(c)] = pick(g.source, g.Below(k), g.Below(k), k-1)
	}
	return DecodedPiece(ValuesContent(l, g.Noise(n-c*l.E), g.part(k*l.E), g.packPart(RanksOf(k, ranks...))), n)
}

func (g generator) packValues(data []byte) Piece {
	l, c := g.numbers(len(data))
	if c < 2 {
		return Piece{}
	}
	around, elements := l.Elements(data)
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
		return Piece{}
	}
	return Piece{Content: ValuesContent(l, around, g.packPart(table), g.packPart(RanksOf(len(rankOf), ranks...))), Data: data}
}

func (g generator) drawDecimals(n int) Piece {
	l, c := g.numbers(n)
	if c < 1 {
		return Piece{}
	}
	integers := g.part(c * l.E)
	if g.Below(2) == 0 {
		// Numbers of every magnitude, some of which mark exceptions.
		numbers, shift := make([]int64, c), 64-8*l.E+g.Below(8*l.E)
		for i := range numbers {
			numbers[i] = pick(g.source, int64(g.Uint64())>>shift, int64(g.Below(3)-1), Lowest(l.E)+1, -1-Lowest(l.E))
		}
		for range g.Below(c/8 + 1) {
			numbers[g.Below(c)] = Lowest(l.E)
		}
		integers = g.packPart(NumbersOf(l.E, numbers...))
	}
	k, exceptions := 0, Piece{}
	for integer := range slices.Chunk(integers.Data, l.E) {
		if bytes.Equal(integer, NumbersOf(l.E, Lowest(l.E))) {
			k++
		}
	}
	if k > c/8 {
		return Piece{}
	} else if k > 0 {
		exceptions = g.part(k * l.E)
	}
	return DecodedPiece(DecimalsContent(l, g.Below(23), g.Noise(n-c*l.E), integers, exceptions), n)
}

// packDecimals takes data that is mostly zeros. Its other elements are the exceptions.
func (g generator) packDecimals(data []byte) Piece {
	l, c := g.numbers(len(data))
	if c < 1 {
		return Piece{}
	}
	around, elements := l.Elements(data)
	integers := make([]int64, c)
	var others []byte
	for i, element := range elements {
		if slices.Max(element) > 0 {
			integers[i], others = Lowest(l.E), append(others, element...)
		}
	}
	var exceptions Piece
	if len(others)/l.E > c/8 {
		return Piece{}
	} else if len(others) > 0 {
		exceptions = g.packPart(others)
	}
	return Piece{Content: DecimalsContent(l, g.Below(23), around, g.packPart(NumbersOf(l.E, integers...)), exceptions), Data: data}
}
